// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARIMPDetectionImageFilter_h
#define otbSARIMPDetectionImageFilter_h

#include "otbSARCFARImageFilter.h"
#include "otbSARCalibratedCFAR.h"
#include "otbSARMoverStatistic.h"
#include "otbSARRingEstimator.h"
#include "otbSARChannelsFilter.h"

namespace otb::sar
{

/** Ground moving target indication (GMTI): a CFAR detector of movers in an along-track interferometric (ATI) pair.
 *
 * It tests the metric zeta of IMPMetricImageFilter, or another MoverStatistic. Under the default law, S0,
 * \f[ P(\zeta > T) = I_x(-\alpha, 1/2), \quad x = 1 / (1 + \nu T) \f]
 * where I is the regularised incomplete beta function, alpha < 0 the shape of the texture, and nu the inverse scale.
 * The threshold T makes that equal to Pfa. otbSARIMPLaws.h has the other laws.
 *
 * Estimator::Published takes the law from each pixel's ring. Estimator::Calibrated takes the level from the ring, and
 * the shape from all the scene's clutter of the same texture. See CFARImageFilter for the outputs.
 *
 * Source: Shi et al., Acta Electronica Sinica, 2012, equation (11); docs/movers.md has the departures. */
class IMPDetectionImageFilter : public ChannelsFilter<CFARImageFilter>
{
public:
  using Self = IMPDetectionImageFilter;
  using Superclass = ChannelsFilter<CFARImageFilter>;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(IMPDetectionImageFilter, CFARImageFilter);

  static constexpr double DefaultCensoredShare = 0.01;
  static constexpr double MaximumCensoredShare = 0.25;

  /** This share of the scene, with the highest statistic, is kept out of the rings. */
  itkSetMacro(CensoredShare, double);
  otbSARSetMacro(Statistic, MoverStatistic);
  otbSARSetMacro(Law, IMPLaw);

  /** The peak is an amplitude of the fore channel. */
  ObjectAttributes AttributesOf(Index x, Index y) const override;

  /** The phase of the summed interferogram of some detected pixels, as it is and with the clutter's taken out. The
   * clutter under a mover pulls the first towards zero. */
  static double MeasuredPhase(const ObjectAttributes& attributes);
  static double MoverPhase(const ObjectAttributes& attributes);

  bool HasLocalThreshold() const override
  {
    return GetEstimator() == Estimator::Calibrated || m_Statistic != MoverStatistic::MagnitudePhase;
  }

protected:
  IMPDetectionImageFilter() = default;

  Findings Fit() override;
  double SpeckleLooks() const override
  {
    return GetEstimator() == Estimator::Calibrated ? m_Calibrated.SpeckleLooks() : 0.5;
  }
  Index DetectionMargin() const override;
  Index DetectionBytesPerPixel() const override;
  void Detect(const Rect& region, const Decisions& decisions) override;

  void PrintSelf(std::ostream& stream, itk::Indent indent) const override;

private:
  /** How far from a pixel its statistic is read. */
  Index RingMargin() const;
  Findings FitCalibrated(const SceneWith<Channels>& scene, double looks);
  Findings FitPublished(const InterferogramSample& sample, const std::optional<JointLaw>& joint);

  double m_CensoredShare = DefaultCensoredShare;
  MoverStatistic m_Statistic = MoverStatistic::IMP;
  IMPLaw m_Law = IMPLaw::S0;

  std::optional<Interferogram> m_Interferogram;
  std::optional<MoverPlanes> m_Planes;
  CalibratedCFAR m_Calibrated;
  std::optional<RingEstimator> m_RingEstimator;
  std::optional<CFARThreshold> m_RivalThreshold;
  /** The published estimator keeps values above this, in dB, out of the rings. */
  float m_Ceiling = 0;
};

} // namespace otb::sar

#endif
