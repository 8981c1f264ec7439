// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARTestImages_h
#define otbSARTestImages_h

#include "otbSARImages.h"
#include "otbSARScores.h"
#include "otbSARTestSupport.h"

#include <itkCommand.h>

namespace otb::sar
{

template <class TImage>
typename TImage::Pointer ImageOf(const Rect& size)
{
  auto image = TImage::New();
  image->SetRegions(ToRegion(*image, size));
  image->SetNumberOfComponentsPerPixel(1);
  image->Allocate();
  return image;
}

inline FloatImage::Pointer SpeckleImage(const Rect& size, unsigned seed, float gain = 1)
{
  FloatImage::Pointer image = ImageOf<FloatImage>(size);
  const Plane<float> speckle = Speckle(size, seed);
  std::transform(speckle.data, speckle.data + size.Area(), image->GetBufferPointer(),
                 [gain](float value) { return gain * value; });
  return image;
}

inline void Observe(itk::Object& subject, const itk::EventObject& event, const std::function<void()>& observer)
{
  using Observer = std::function<void()>;
  const auto command = itk::CStyleCommand::New();
  command->SetClientData(new Observer(observer));
  command->SetClientDataDeleteCallback([](void* data) { delete static_cast<Observer*>(data); });
  const auto call = [](auto* /*subject*/, const itk::EventObject& /*event*/, void* data)
  { (*static_cast<Observer*>(data))(); };
  command->SetCallback(call);
  command->SetConstCallback(call);
  subject.AddObserver(event, command);
}

} // namespace otb::sar

#endif
