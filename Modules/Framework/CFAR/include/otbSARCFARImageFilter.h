// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARCFARImageFilter_h
#define otbSARCFARImageFilter_h

#include "otbSARRing.h"
#include "otbSARSceneFilter.h"
#include "otbSARObjectAttributes.h"
#include "otbSARDecisions.h"

namespace otb::sar
{

enum class Estimator
{
  /** The paper's statistic and family of laws, estimated so that the false-alarm rate holds. */
  Calibrated,
  /** The paper's procedure, with its misprints corrected. */
  Published
};

/** The base of the constant false-alarm rate (CFAR) detectors.
 *
 * A pixel whose statistic has the value x gets the score \f$ -\log_{10} P(X > x) \f$, where X is the statistic of the
 * clutter around it. It is detected if the score is at least \f$ -\log_{10} P_{fa} \f$. A detector learns the law of X
 * in Fit, and applies it in Detect.
 *
 * In the inputs, NaN marks the pixels to leave out; ReadAmplitudes makes such images. The outputs are a mask
 * (MaskClutter, MaskDetection, MaskNoData), the score (ScoreNoData where a pixel is not tested) and the threshold. */
class CFARImageFilter : public SceneFilter
{
public:
  using Self = CFARImageFilter;
  using Superclass = SceneFilter;
  using Pointer = itk::SmartPointer<Self>;
  itkTypeMacro(CFARImageFilter, SceneFilter);

  static constexpr double DefaultPfa = 1e-9;
  static constexpr int MaximumOpeningRadius = 50;

  /** The probability that a clutter pixel is flagged. */
  itkSetMacro(Pfa, double);
  itkGetConstMacro(Pfa, double);

  /** The mask is opened with a square of side 2 radius + 1. With 0, the default, it is the pixel decision itself. */
  itkSetMacro(OpeningRadius, int);
  itkGetConstMacro(OpeningRadius, int);

  otbSARSetGetMacro(Estimator, Estimator);

  /** The clutter around a pixel is taken from this ring. */
  otbSARSetGetMacro(Ring, Ring);

  MaskImage* GetMaskOutput();
  FloatImage* GetScoreOutput();
  /** How many dB the statistic must stand above the clutter's level at a pixel. NaN where a pixel is not tested, and
   * everywhere without HasLocalThreshold. Off by default. */
  FloatImage* GetThresholdOutput();

  /** False for an estimator that sets one threshold for the whole image. */
  virtual bool HasLocalThreshold() const
  {
    return true;
  }

  /** After the estimate: the threshold that speckle without texture would need, in the same terms. */
  virtual double GetSpeckleThreshold() const;

  Index GetMargin() const final;

  /** False for an estimator that sets no false-alarm rate. */
  virtual bool ScoresAreProbabilities() const
  {
    return true;
  }

  /** AttributesOf and KindOf describe a detected pixel of the region that was last generated. */
  virtual ObjectAttributes AttributesOf(Index x, Index y) const = 0;
  virtual int KindOf(Index /*x*/, Index /*y*/) const
  {
    return 0;
  }

  /** \cond */
  /** Whether AttributesOf will be called, which may take more time and memory. Off by default. */
  itkSetMacro(AttributesEnabled, bool);
  itkGetConstMacro(AttributesEnabled, bool);

  /** Whether the score output is needed at the detections alone, and may be undefined elsewhere. Off by default. */
  itkSetMacro(ScoreSparse, bool);
  itkGetConstMacro(ScoreSparse, bool);

  /** A score under this may be given as 0, which saves time. It does not count as a change of the filter, so set it
   * before the estimate, and call Modified after lowering it. */
  void SetLeastScore(double score)
  {
    m_LeastScore = score;
  }
  itkGetConstMacro(LeastScore, double);

  /** The thresholds of all regions that were generated since the last estimate. */
  const ThresholdMap& GetThresholdMap() const
  {
    return *m_ThresholdMap;
  }

  /** Until the next estimate, reports the thresholds of this rate. The mask stays that of Pfa. */
  void ReportThresholdsFor(double pfa)
  {
    m_ThresholdPfa = pfa;
  }
  /** \endcond */

protected:
  /** \cond */
  static constexpr const char* PublishedWarning =
      "The published estimator does not hold the false-alarm rate. Use -estimator calibrated for that.";
  /** \endcond */

  CFARImageFilter();
  ~CFARImageFilter() override;

  void CheckSettings() const override;
  bool GeneratesInParts() const override;

  /** Learns the clutter, from SceneOfInputs. */
  virtual Findings Fit() = 0;
  /** After Fit: the looks of the Gamma speckle that is most like the statistic in the smoothest clutter. */
  virtual double SpeckleLooks() const
  {
    return 1;
  }
  /** How far from a pixel Detect reads. */
  virtual Index DetectionMargin() const = 0;
  virtual Index DetectionBytesPerPixel() const = 0;
  /** Decides every pixel of `region`, which may reach beyond the outputs. */
  virtual void Detect(const Rect& region, const Decisions& decisions) = 0;

  void PrintSelf(std::ostream& stream, itk::Indent indent) const override;

private:
  Findings EstimateStatistics() final;
  void Generate(const Rect& region) final;
  void DetectAndOpen(const Rect& region);
  Index WorkingBytesPerPixel() const final;

  double m_Pfa = DefaultPfa;
  int m_OpeningRadius = 0;
  bool m_AttributesEnabled = false;
  bool m_ScoreSparse = false;
  double m_LeastScore = 0;
  Estimator m_Estimator = Estimator::Calibrated;
  Ring m_Ring;
  std::unique_ptr<ThresholdMap> m_ThresholdMap;
  /** The pixels that are still to be generated before blind places are told of. */
  std::optional<Index> m_PixelsToGo;
  double m_ThresholdPfa = DefaultPfa;
};

} // namespace otb::sar

#endif
