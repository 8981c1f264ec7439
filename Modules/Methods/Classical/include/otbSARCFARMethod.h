// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARCFARMethod_h
#define otbSARCFARMethod_h

namespace otb::sar
{

/** How a classical detector takes the level of its ring. */
enum class CFARMethod
{
  CellAveraging,
  GreatestOf,
  SmallestOf,
  OrderedStatistic,
  Gaussian,
  LogNormal,
  Weibull,
  K
};

} // namespace otb::sar

#endif
