// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARClutterFit_h
#define otbSARClutterFit_h

#include "otbSARGoodnessOfFit.h"
#include "otbSARHistogram.h"
#include "otbSARScene.h"
#include "otbSARFindings.h"

namespace otb::sar
{

enum class ClutterQuantity
{
  Image,
  Metric,
  Difference
};

/** Fits every law that suits a quantity to all its pixels, and measures how well each fits. */
class ClutterFit
{
public:
  static constexpr std::array<double, 4> Rates{1e-2, 1e-3, 1e-4, 1e-5};

  struct Law
  {
    std::string name;
    std::string parameters;
    /** The application and the options that detect with this law. */
    std::string use;
    /** The tail of the power in dB; for a difference, that of its positive and that of its negative side. */
    std::vector<std::function<double(double)>> logSurvivals;
    GoodnessOfFit distance{};
    /** The share above its threshold for each rate, over that rate. NaN where under 20 pixels are expected. */
    std::array<double, Rates.size()> ratios{};
  };

  /** `sides` give the square root of the quantity: one scene, or those of a difference's two signs. Zeros take no part.
   * Amplitudes that were rounded to `step` are spread over it first. Throws Error if under 1,000 pixels are left, or if
   * they hardly vary. */
  ClutterFit(ClutterQuantity quantity, const std::vector<Scene>& sides, float step = 0);

  /** The simplest whose ratios are all within 2/3 to 3/2 and that fits about as well as any; else that with the best
   * ratios. */
  const Law& Best() const;

  Findings Describe() const;
  std::string ToCsv() const;
  std::string ToSvg() const;

private:
  void MeasureFit(Law& law) const;

  std::vector<DecibelHistogram> m_Sides;
  double m_Count = 0;
  /** The simplest law comes first. */
  std::vector<Law> m_Laws;
};

/** The candidates for histograms of powers in dB. Laws whose estimator has no solution are left out. */
std::vector<ClutterFit::Law> CandidateLaws(ClutterQuantity quantity, const std::vector<DecibelHistogram>& sides);

} // namespace otb::sar

#endif
