// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARMedianReferenceImageFilter_h
#define otbSARMedianReferenceImageFilter_h

#include "otbSARSceneFilter.h"

namespace otb::sar
{

/** Makes one reference of several passes: the median of their intensities, each brought to the level of the first. What
 * only a minority of them shows, such as a parked vehicle or unsteady clutter, drops out.
 *
 * A pixel that the first pass lacks is left out. Of the others, those count that have it. */
class MedianReferenceImageFilter : public SceneFilter
{
public:
  using Self = MedianReferenceImageFilter;
  using Superclass = SceneFilter;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(MedianReferenceImageFilter, SceneFilter);

  /** Co-registered amplitudes. See PassesFilter::SetResampled for `areResampled`. */
  void SetPasses(const std::vector<const FloatImage*>& passes, bool areResampled = false);

  FloatImage* GetReferenceOutput();

  Index GetMargin() const override
  {
    return 0;
  }

protected:
  MedianReferenceImageFilter();

  Findings EstimateStatistics() override;
  void Generate(const Rect& region) override;
  Index WorkingBytesPerPixel() const override
  {
    return 0;
  }

  void PrintSelf(std::ostream& stream, itk::Indent indent) const override;

private:
  bool m_AreResampled = false;
  /** Of each pass's amplitudes. */
  std::vector<float> m_Weights;
};

} // namespace otb::sar

#endif
