// SPDX-License-Identifier: Apache-2.0
#include "otbSARImageAccess.h"

#include <itkProcessObject.h>

#include <vector>

namespace otb::sar
{

namespace
{

template <class TImage>
void Reserve(AnyImage& image)
{
  using Pixel = typename TImage::InternalPixelType;
  auto* own = dynamic_cast<TImage*>(&image);
  const std::size_t count =
      image.GetBufferedRegion().GetNumberOfPixels() * (HasBands<TImage> ? image.GetNumberOfComponentsPerPixel() : 1);
  if (own != nullptr && count > own->GetPixelContainer()->Capacity())
  {
    own->GetPixelContainer()->Initialize();
    std::size_t bytes = count * sizeof(Pixel);
    auto* pixels = static_cast<Pixel*>(AllocatePixels(bytes));
    own->GetPixelContainer()->SetImportPointer(pixels, bytes / sizeof(Pixel), true);
  }
}

} // namespace

void Allocate(AnyImage& image, const AnyImage::RegionType& region)
{
  image.SetBufferedRegion(region);
  for (const auto reserve : {Reserve<FloatImage>, Reserve<ComplexImage>, Reserve<MaskImage>, Reserve<BandsImage>,
                             Reserve<ComplexBandsImage>})
  {
    reserve(image);
  }
  image.Allocate();
}

void Pull(AnyImage& image, const Rect& rect)
{
  image.SetRequestedRegion(ToRegion(image, rect));
  image.PropagateRequestedRegion();
  image.UpdateOutputData();
}

void RequestWithMargin(AnyImage& input, const AnyImage& output, Index margin)
{
  const Rect wanted = ToRect(output, output.GetRequestedRegion());
  input.SetRequestedRegion(ToRegion(input, wanted.Padded(margin).Within(WholeImage(input))));
}

std::vector<itk::ProcessObject::Pointer> PipelineOf(itk::ProcessObject& filter)
{
  std::vector<itk::ProcessObject::Pointer> pipeline{&filter};
  for (std::size_t index = 0; index < pipeline.size(); ++index)
  {
    for (const auto& input : pipeline[index]->GetInputs())
    {
      if (input && input->GetSource())
      {
        pipeline.emplace_back(input->GetSource().GetPointer());
      }
    }
  }
  return pipeline;
}

itk::ModifiedTimeType LastChange(itk::ProcessObject& filter)
{
  itk::ModifiedTimeType latest = 0;
  for (const itk::ProcessObject::Pointer& step : PipelineOf(filter))
  {
    latest = std::max(latest, step->GetMTime());
    for (const auto& input : step->GetInputs())
    {
      if (input && !input->GetSource())
      {
        latest = std::max(latest, input->GetMTime());
      }
    }
  }
  return latest;
}

void UseOneThread(itk::ProcessObject& filter)
{
#if ITK_VERSION_MAJOR < 5
  filter.SetNumberOfThreads(1);
#else
  filter.SetNumberOfWorkUnits(1);
#endif
}

void DeclareBands(ImageCommons& image, std::size_t count, double noData)
{
  ImageMetadata metadata = image.GetImageMetadata();
  ImageMetadataBase band;
  band.Add(MDNum::NoData, noData);
  metadata.Bands.assign(count, band);
  image.SetImageMetadata(metadata);
}

} // namespace otb::sar
