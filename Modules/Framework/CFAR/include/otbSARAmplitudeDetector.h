// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARAmplitudeDetector_h
#define otbSARAmplitudeDetector_h

#include "otbSARCFARImageFilter.h"

namespace otb::sar
{

/** The base of the detectors of one image. */
class AmplitudeDetector : public CFARImageFilter
{
public:
  using Self = AmplitudeDetector;
  using Superclass = CFARImageFilter;
  using Pointer = itk::SmartPointer<Self>;
  itkTypeMacro(AmplitudeDetector, CFARImageFilter);

  /** NaN marks the pixels to leave out. */
  void SetInput(const FloatImage* amplitudes)
  {
    SetImageInput(0, amplitudes);
  }

  ObjectAttributes AttributesOf(Index x, Index y) const override
  {
    return ObjectAttributes(*Amplitudes().At(x, y));
  }

protected:
  AmplitudeDetector()
  {
    SetNumberOfRequiredInputs(1);
  }

  PlaneView<const float> Amplitudes() const
  {
    return BufferOf(InputAs<FloatImage>(0));
  }

private:
  using itk::ProcessObject::SetInput;
};

} // namespace otb::sar

#endif
