// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRegistrationImageFilter_h
#define otbSARRegistrationImageFilter_h

#include "otbSARImageAccess.h"
#include "otbSARShiftField.h"

#include <itkImageSource.h>

namespace otb::sar
{

/** Puts an image of amplitudes on the grid of a reference: by their georeferencing, and then by a ShiftField.
 *
 * Each pixel is the nearest one of the image, or NaN where that has none. Interpolation would give speckle more looks
 * in some places than in others, and no one law would hold. No pixel depends on the requested region or the threads. */
class RegistrationImageFilter : public itk::ImageSource<FloatImage>
{
public:
  using Self = RegistrationImageFilter;
  using Superclass = itk::ImageSource<FloatImage>;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(RegistrationImageFilter, ImageSource);

  /** Measures the shifts. The filter pulls regions of its own from both images, so nothing else may be reading them. */
  Findings Align(FloatImage& reference, FloatImage& moving, const GridMapping& onMoving);

protected:
  RegistrationImageFilter();

  void GenerateOutputInformation() override;
  void GenerateData() override;

private:
  std::array<Plane<float>, 2> ReadPatch(const Rect& patch, Point offset);
  /** Has no pixels if the rectangle of the reference lies beyond the image. */
  PlaneView<const float> ReadMoving(const Rect& rect);
  void Draw(const Rect& rect);

  FloatImage::Pointer m_Reference;
  FloatImage::Pointer m_Moving;
  std::vector<itk::ProcessObject::Pointer> m_Sources;
  std::optional<GridMapping> m_Mapping;
  std::optional<ShiftField> m_Field;
};

} // namespace otb::sar

#endif
