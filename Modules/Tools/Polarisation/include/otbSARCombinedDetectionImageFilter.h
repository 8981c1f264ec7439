// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARCombinedDetectionImageFilter_h
#define otbSARCombinedDetectionImageFilter_h

#include "otbSARCFARImageFilter.h"

namespace otb::sar
{

class CFARThreshold;
class ScoreTable;

/** Joins two detectors of one scene, such as those of its two polarisations, at one overall false-alarm rate.
 *
 * With s1 and s2 their scores, the statistic is \f$ \max(s_1, s_2) \f$, or \f$ \min(s_1, s_2) \f$ if both must detect.
 * The two share the scene's texture, so they cannot be taken as independent: the threshold comes from a mixture
 * that is fitted to the statistic. A pixel that only one detector has tested keeps that score, or is not tested if both
 * must detect. The threshold output is the lesser of the two detectors' for the score that this needs, or the greater
 * if both must detect.
 *
 * The method is this module's own. */
class CombinedDetectionImageFilter : public CFARImageFilter
{
public:
  using Self = CombinedDetectionImageFilter;
  using Superclass = CFARImageFilter;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(CombinedDetectionImageFilter, CFARImageFilter);

  /** The detectors' own rates play no part, and their findings are reported as this filter's. With `needsBoth`, a pixel
   * must stand out in both. */
  void SetDetectors(CFARImageFilter* first, CFARImageFilter* second, bool needsBoth);

  /** The attributes come from the detector with the higher score. */
  ObjectAttributes AttributesOf(Index x, Index y) const override;

  bool HasLocalThreshold() const override
  {
    return m_Detectors[0]->HasLocalThreshold();
  }
  double GetSpeckleThreshold() const override;

protected:
  CombinedDetectionImageFilter();
  ~CombinedDetectionImageFilter() override;

  bool GeneratesInParts() const override;
  Findings Fit() override;
  Index DetectionMargin() const override;
  Index DetectionBytesPerPixel() const override;
  void Detect(const Rect& region, const Decisions& decisions) override;

  void PrintSelf(std::ostream& stream, itk::Indent indent) const override;

private:
  /** The root of the joint score, which is much like the amplitude of speckle. */
  void Join(const Rect& row, float* roots) const;
  /** Spares the detectors the scores that cannot reach an output. */
  void SkipLowScores(const ScoreTable& table);
  /** Decides the pixels that only one detector has tested. */
  void DecideByOne(const Rect& row, const Decisions& decisions) const;
  /** The threshold that decides, of those of the two detectors. */
  float Deciding(float first, float second) const;
  void JoinThresholds(const Rect& region, const Decisions& decisions);

  std::array<CFARImageFilter::Pointer, 2> m_Detectors;
  bool m_NeedsBoth = false;
  std::unique_ptr<CFARThreshold> m_Threshold;
};

} // namespace otb::sar

#endif
