// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARIMPDetectionImageFilter_h
#define otbSARIMPDetectionImageFilter_h

#include "otbSARCFARImageFilter.h"
#include "otbSARChannelsFilter.h"

namespace otb::sar
{

class JointLaw;
struct InterferogramSample;

/** Ground moving target indication (GMTI): a CFAR detector of movers in an along-track interferometric (ATI) pair.
 *
 * It tests the metric zeta of IMPMetricImageFilter, or another MoverStatistic. Under the default law, S0,
 * \f[ P(\zeta > T) = I_x(-\alpha, 1/2), \quad x = 1 / (1 + \nu T) \f]
 * where I is the regularised incomplete beta function, alpha < 0 the shape of the texture, and nu the inverse scale.
 * The threshold T makes that equal to Pfa. docs/movers.md has the other laws.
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
  itkGetConstMacro(CensoredShare, double);
  otbSARSetGetMacro(Statistic, MoverStatistic);
  otbSARSetGetMacro(Law, IMPLaw);

  /** The peak is an amplitude of the fore channel. */
  ObjectAttributes AttributesOf(Index x, Index y) const override;

  /** \cond */
  /** The phase of the summed interferogram of some detected pixels, as it is and with the clutter's taken out. The
   * clutter under a mover pulls the first towards zero. */
  static double MeasuredPhase(const ObjectAttributes& attributes);
  static double MoverPhase(const ObjectAttributes& attributes);
  /** \endcond */

  bool HasLocalThreshold() const override
  {
    return GetEstimator() == Estimator::Calibrated || m_Statistic != MoverStatistic::MagnitudePhase;
  }

protected:
  IMPDetectionImageFilter();
  ~IMPDetectionImageFilter() override;

  void CheckSettings() const override;
  Findings Fit() override;
  double SpeckleLooks() const override;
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

  struct State;
  std::unique_ptr<State> m_State;
};

} // namespace otb::sar

#endif
