// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARFramesFilter_h
#define otbSARFramesFilter_h

#include "otbSARKernelSettings.h"
#include "otbSARSceneFilter.h"

namespace otb::sar
{

/** Adds to a SceneFilter the inputs and the settings of a frame sequence. */
template <class TFilter>
class FramesFilter : public TFilter
{
public:
  static constexpr double DefaultGreatestShift = 0.8;

  /** Amplitudes, in the order of time: each FloatImage is a frame, and so is each band of a BandsImage. */
  void SetFrames(const std::vector<const AnyImage*>& images)
  {
    this->SetNumberOfIndexedInputs(images.size());
    for (std::size_t index = 0; index < images.size(); ++index)
    {
      this->SetImageInput(index, images[index]);
    }
  }

  otbSARSetGetMacro(Kernel, KernelSettings);

  /** Frames that lie more pixels apart than this are refused. */
  otbSARSetGetMacro(GreatestShift, double);

  /** The information of the inputs must be up to date. */
  Index GetFrameCount() const
  {
    Index count = 0;
    for (std::size_t index = 0; index < this->GetNumberOfIndexedInputs(); ++index)
    {
      count += this->template InputAs<AnyImage>(index).GetNumberOfComponentsPerPixel();
    }
    return count;
  }

protected:
  FramesFilter()
  {
    this->SetNumberOfRequiredInputs(1);
  }

  void CheckSettings() const override
  {
    TFilter::CheckSettings();
    m_Kernel.Check(GetFrameCount());
  }

  unsigned BandsOfOutput() const override
  {
    return m_Kernel.Steps(GetFrameCount());
  }

  std::vector<PlaneView<const float>> Buffers() const
  {
    std::vector<PlaneView<const float>> frames;
    for (std::size_t index = 0; index < this->GetNumberOfIndexedInputs(); ++index)
    {
      const auto& image = this->template InputAs<AnyImage>(index);
      const auto* bands = dynamic_cast<const BandsImage*>(&image);
      const PlaneView<const float> all =
          bands != nullptr ? BufferOf(*bands) : BufferOf(dynamic_cast<const FloatImage&>(image));
      for (Index band = 0; band < all.components; ++band)
      {
        frames.push_back({all.data + band, all.rect, all.components});
      }
    }
    return frames;
  }

  auto SceneOfFrames()
  {
    return this->SceneOfInputs([this] { return Buffers(); });
  }

  void PrintSelf(std::ostream& stream, itk::Indent indent) const override
  {
    TFilter::PrintSelf(stream, indent);
    const SettingsPrinter print{stream, indent};
    for (const WindowPair& pair : m_Kernel.windows)
    {
      print("Length", pair.length);
      print("Gap", pair.gap);
    }
    print("Eta", m_Kernel.eta);
    print("Radius", m_Kernel.radius);
    print("GreatestShift", m_GreatestShift);
  }

private:
  KernelSettings m_Kernel;
  double m_GreatestShift = DefaultGreatestShift;
};

} // namespace otb::sar

#endif
