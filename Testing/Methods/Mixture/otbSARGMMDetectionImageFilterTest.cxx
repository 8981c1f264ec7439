// SPDX-License-Identifier: Apache-2.0
#include "otbSARError.h"
#include "otbSARGMMDetectionImageFilter.h"
#include "otbSARTestSupport.h"

#include <itkImageRegionSplitterMultidimensional.h>
#include <itkShiftScaleImageFilter.h>
#include <itkStreamingImageFilter.h>

namespace otb::sar
{
namespace
{

/** Speckle with one target at (200, 100). Its first pixel has an index other than 0, as in an extracted region. */
FloatImage::Pointer SceneWithTarget()
{
  FloatImage::Pointer image = FloatImage::New();
  image->SetRegions(FloatImage::RegionType({{-7, 13}}, {{400, 300}}));
  image->Allocate();
  CopyPixels(Speckle(WholeImage(*image), 9), BufferOf(*image), WholeImage(*image));
  *BufferOf(*image).At(200, 100) = 30;
  return image;
}

std::vector<float> PixelsOf(const FloatImage& image)
{
  return {image.GetBufferPointer(), image.GetBufferPointer() + WholeImage(image).Area()};
}

} // namespace

TEST(GMMDetectionImageFilter, StreamsInAnItkPipeline)
{
  const FloatImage::Pointer image = SceneWithTarget();
  const auto whole = GMMDetectionImageFilter::New();
  whole->SetInput(image);
  whole->SetNumberOfThreads(1);
  whole->Update();
  const auto mask = BufferOf(*whole->GetMaskOutput());
  EXPECT_EQ(*mask.At(200, 100), MaskDetection);
  EXPECT_EQ(std::count(mask.data, mask.data + mask.rect.Area(), MaskClutter), mask.rect.Area() - 1);

  // A filter upstream holds only what is requested of it.
  const auto upstream = itk::ShiftScaleImageFilter<FloatImage, FloatImage>::New();
  upstream->SetInput(image);
  const auto streamed = GMMDetectionImageFilter::New();
  streamed->SetInput(upstream->GetOutput());
  streamed->SetNumberOfThreads(3);
  const auto streamer = itk::StreamingImageFilter<FloatImage, FloatImage>::New();
  streamer->SetInput(streamed->GetScoreOutput());
  streamer->SetRegionSplitter(itk::ImageRegionSplitterMultidimensional::New());
  streamer->SetNumberOfStreamDivisions(12);
  streamer->Update();
  EXPECT_EQ(PixelsOf(*streamer->GetOutput()), PixelsOf(*whole->GetScoreOutput()));
}

TEST(GMMDetectionImageFilter, FitsAgainWhenASettingUpstreamChanges)
{
  const auto upstream = itk::ShiftScaleImageFilter<FloatImage, FloatImage>::New();
  upstream->SetInput(SceneWithTarget());
  const auto filter = GMMDetectionImageFilter::New();
  filter->SetInput(upstream->GetOutput());
  filter->SetEstimator(Estimator::Published);
  filter->SetComponents(1);
  filter->Update();
  const auto threshold = [&]
  {
    const std::string note = filter->GetFindings().notes.back();
    return std::stod(note.substr(note.rfind(' ')));
  };
  // The mean of Rayleigh amplitudes, and six of their deviations.
  const double first = threshold();
  EXPECT_NEAR(first, std::sqrt(M_PI) / 2 + 5.998 * std::sqrt(1 - M_PI / 4), 0.1);
  upstream->SetScale(4);
  filter->Update();
  EXPECT_NEAR(threshold(), 4 * first, 1e-4);
}

TEST(GMMDetectionImageFilter, RefusesSettingsOutOfRange)
{
  using Filter = GMMDetectionImageFilter;
  const std::vector<std::function<void(Filter&)>> mistakes{
      [](Filter& filter) { filter.SetPfa(0); }, [](Filter& filter) { filter.SetPfa(std::nan("")); },
      [](Filter& filter) {
        filter.SetRing({41, 41});
      },
      [](Filter& filter) { filter.SetComponents(0); }, [](Filter& filter) { filter.SetOpeningRadius(-1); }};
  for (const auto& mistake : mistakes)
  {
    const auto filter = Filter::New();
    filter->SetInput(SceneWithTarget());
    mistake(*filter);
    EXPECT_THROW(filter->Update(), Error);
  }
}

} // namespace otb::sar
