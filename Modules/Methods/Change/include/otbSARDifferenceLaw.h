// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARDifferenceLaw_h
#define otbSARDifferenceLaw_h

namespace otb::sar
{

/** The law of the intensity difference of clutter. */
enum class DifferenceLaw
{
  Gamma,
  Homogeneous,
  Gaussian
};

} // namespace otb::sar

#endif
