// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARMoverChoices_h
#define otbSARMoverChoices_h

namespace otb::sar
{

/** How the aft channel is matched to the fore one. */
enum class Balancing
{
  /** The phase offset and the gain may drift across the scene. */
  Local,
  /** One phase offset and one gain. */
  Global,
  None
};

enum class MoverStatistic
{
  /** zeta = xi (1 - cos psi). */
  IMP,
  /** Displaced phase centre antenna: the power of the difference of the channels. */
  DPCA,
  /** The surprise of the joint law of magnitude and phase, with the magnitude taken against that of the ring. */
  MagnitudePhase
};

/** The law of the IMP metric of clutter. */
enum class IMPLaw
{
  S0,
  ChiSquare,
  S
};

} // namespace otb::sar

#endif
