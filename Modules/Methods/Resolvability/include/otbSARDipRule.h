// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARDipRule_h
#define otbSARDipRule_h

namespace otb::sar
{

/** Where the dip between two targets is taken. The numbers are those of the equations of Wang and Chen. */
enum class DipRule
{
  /** At its true minimum (15). */
  Exact,
  /** Midway between them (10). */
  Midpoint,
  /** At the one-step estimate (23), where that lies between them and (17) holds. */
  Fast
};

} // namespace otb::sar

#endif
