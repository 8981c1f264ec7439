// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARFramesFilter_h
#define otbSARFramesFilter_h

#include "otbSARFrameMapper.h"
#include "otbSARImageAccess.h"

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

  void SetKernel(const KernelSettings& settings)
  {
    m_Kernel = settings;
    this->Modified();
  }
  const KernelSettings& GetKernel() const
  {
    return m_Kernel;
  }

  /** Frames that lie more pixels apart than this are refused. */
  void SetGreatestShift(double pixels)
  {
    m_GreatestShift = pixels;
    this->Modified();
  }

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

  unsigned BandsOfOutput() const override
  {
    return m_Kernel.Steps(GetFrameCount());
  }

  Frames Buffers() const
  {
    Frames frames;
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

  SceneWith<Frames> SceneOfFrames()
  {
    return this->SceneOfInputs([this] { return Buffers(); });
  }

  /** Makes Mapper ready. */
  Findings PrepareMapper(bool levelsFrames)
  {
    Findings findings = m_Mapper.emplace(SceneOfFrames(), GetFrameCount(), m_Kernel, levelsFrames).Describe();
    findings.Add(CheckRegistration(SceneOfFrames(), GetFrameCount(), m_GreatestShift));
    return findings;
  }

  const FrameMapper& Mapper() const
  {
    return *m_Mapper;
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
  std::optional<FrameMapper> m_Mapper;
};

} // namespace otb::sar

#endif
