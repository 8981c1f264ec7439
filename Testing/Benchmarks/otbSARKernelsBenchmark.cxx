// SPDX-License-Identifier: Apache-2.0
// The kernels on one thread, and each whole filter in memory on one thread and on two. Items are pixels or samples.
#include "otbSARDecibels.h"
#include "otbSARDetection.h"
#include "otbSARImageAccess.h"
#include "otbSARLabeller.h"
#include "otbSARLocalContrast.h"
#include "otbSARPixelFormat.h"
#include "otbSARTemporalKernel.h"
#include "otbSARWindowTotals.h"

#include <benchmark/benchmark.h>

#include <random>

namespace otb::sar
{
namespace
{

constexpr Index ImageSide = 4096;
constexpr Rect KernelArea{0, 0, 2048, 2048};

/** Speckle, with a share of each of two seeds. */
template <class TImage>
typename TImage::Pointer SpeckleImage(Index side, float otherShare = 0, unsigned bands = 1)
{
  std::mt19937 common(1);
  std::mt19937 own(2);
  std::array<std::normal_distribution<float>, 2> parts;
  const auto image = TImage::New();
  image->SetRegions(itk::Size<2>{{static_cast<itk::SizeValueType>(side), static_cast<itk::SizeValueType>(side)}});
  image->SetNumberOfComponentsPerPixel(bands);
  image->Allocate();
  std::generate_n(image->GetBufferPointer(), side * side * bands,
                  [&]
                  {
                    ComplexPixel value{parts[0](common), parts[0](common)};
                    value += otherShare > 0 ? otherShare * ComplexPixel{parts[1](own), parts[1](own)} : 0;
                    if constexpr (std::is_same_v<TImage, SingleLookImage>)
                    {
                      return value;
                    }
                    else
                    {
                      return std::sqrt(std::norm(value));
                    }
                  });
  return image;
}

const AmplitudeImage* SharedAmplitudes()
{
  static const AmplitudeImage::Pointer image = SpeckleImage<AmplitudeImage>(2 * ImageSide);
  return image;
}

PlaneView<const float> KernelPixels()
{
  return {SharedAmplitudes()->GetBufferPointer(), KernelArea};
}

void Repeat(benchmark::State& state, Index items, const std::function<void()>& work)
{
  while (state.KeepRunning())
  {
    work();
    benchmark::ClobberMemory();
  }
  state.SetItemsProcessed(state.iterations() * items);
}

void IntensityToAmplitude(benchmark::State& state)
{
  const float* pixels = KernelPixels().data;
  std::vector<float> row(ImageSide);
  Repeat(state, ImageSide,
         [&] {
           ToAmplitude({PixelScale::Intensity, 0, 1, 0, std::nullopt}, pixels, 1, ImageSide, row.data());
         });
}

void AmplitudeToDecibels(benchmark::State& state)
{
  const float* pixels = KernelPixels().data;
  std::vector<FixedDecibel> row(ImageSide);
  Repeat(state, ImageSide, [&] { ToFixedDecibels(pixels, ImageSide, 0, row.data()); });
}

void ContrastOverRing(benchmark::State& state)
{
  const PlaneView<const float> pixels = KernelPixels();
  LocalContrast contrast;
  Repeat(state, KernelArea.Area(),
         [&]
         {
           contrast.Prepare({Ring::ForWindow(static_cast<int>(state.range()))}, pixels, KernelArea, KernelArea,
                            Threads());
           contrast.Visit(Threads(), [](const Rect& /*row*/, float* values, const float* /*levels*/)
                          { benchmark::DoNotOptimize(values); });
         });
}

void RingTotals(benchmark::State& state)
{
  const PlaneView<const float> pixels = KernelPixels();
  const auto load = [&](const Rect& row, ChannelRows<float> samples)
  { std::copy_n(pixels.At(row.x, row.y), row.width, samples[0]); };
  Repeat(state, KernelArea.Area(),
         [&]
         {
           SumRings<float>(
               {KernelArea, 1, load}, Ring::ForWindow(static_cast<int>(state.range())), KernelArea, Threads(),
               [](const Rect& /*row*/, ChannelRows<float> totals) { benchmark::DoNotOptimize(totals.first); });
         });
}

void TemporalMap(benchmark::State& state)
{
  const SeriesView series{KernelPixels().data, 64, 100, 64};
  const auto length = static_cast<int>(state.range());
  std::vector<float> map(series.frames * series.pixels);
  Repeat(state, series.frames * series.pixels, [&] { MapSeries(series, {length, length}, 1, 10, map.data()); });
}

/** One pixel in a thousand is a detection. */
void Labelling(benchmark::State& state)
{
  Repeat(state, KernelArea.Area(),
         [&]
         {
           Labeller labeller(KernelArea.width, 10, [](const Blob& blob) { benchmark::DoNotOptimize(blob.Area()); });
           for (Index index = 0; index < KernelArea.Area(); index += 997)
           {
             const Rect pixel = KernelArea.Nth(index);
             labeller.Add({pixel.y, pixel.x, pixel.x});
           }
           labeller.Finish();
         });
}

/** In strips, as the applications have them. The arguments are the threads, and whether the fit is timed too. */
void RunFilter(benchmark::State& state, const AnyImage& input, const std::function<DetectorStage()>& connect)
{
  const Rect image = WholeImage(input);
  const Index bands = input.GetNumberOfComponentsPerPixel();
  const Index rows = bands > 1 ? 256 : 1024;
  const DetectorStage stage = connect();
  stage.filter->SetNumberOfThreads(state.range(0));
  const auto detect = [&]
  {
    if (state.range(1) != 0)
    {
      stage.filter->Modified();
    }
    stage.filter->UpdateOutputInformation();
    for (Index y = 0; y < image.height; y += rows)
    {
      Pull(*stage.output, {0, y, image.width, rows});
    }
  };
  detect();
  Repeat(state, image.Area() * bands, detect);
}

void MixtureFilter(benchmark::State& state)
{
  RunFilter(state, *SharedAmplitudes(), [] { return DetectWithMixture(SharedAmplitudes()); });
}

void GaussianFilter(benchmark::State& state)
{
  RunFilter(state, *SharedAmplitudes(), [] { return DetectWithClassicalCFAR(SharedAmplitudes(), {}, "gaussian"); });
}

void ChangeFilter(benchmark::State& state)
{
  static const auto after = SpeckleImage<AmplitudeImage>(2 * ImageSide, 1);
  RunFilter(state, *SharedAmplitudes(), [] { return DetectChanges(SharedAmplitudes(), after); });
}

void MoverFilter(benchmark::State& state)
{
  static const auto fore = SpeckleImage<SingleLookImage>(ImageSide);
  static const auto aft = SpeckleImage<SingleLookImage>(ImageSide, 0.2F);
  RunFilter(state, *fore, [] { return DetectMovers(fore, aft); });
}

void TemporalFilter(benchmark::State& state)
{
  static const auto frames = SpeckleImage<StackImage>(1024, 0, 100);
  RunFilter(state, *frames, [] { return DetectInSequence(frames); });
}

/** What the machine gains from two threads: each sums rings of its own, and nothing is serial. */
void IndependentFilter(benchmark::State& state)
{
  const PlaneView<const float> pixels = KernelPixels();
  std::vector<LocalContrast> contrasts(state.range(0));
  const auto work = [&](Index thread)
  {
    for (int round = 0; round < 8; ++round)
    {
      contrasts[thread].Prepare({Ring()}, pixels, KernelArea, KernelArea, Threads());
      contrasts[thread].Visit(Threads(), [](const Rect& /*row*/, float* values, const float* /*levels*/)
                              { benchmark::DoNotOptimize(values); });
    }
  };
  Repeat(state, 8 * KernelArea.Area() * state.range(0), [&] { Threads(state.range(0)).ForEach(state.range(0), work); });
}

void OnThreads(benchmark::internal::Benchmark* entry)
{
  entry->ArgNames({"threads", "fit"})->ArgsProduct({{1, 2}, {0, 1}})->UseRealTime()->Unit(benchmark::kMillisecond);
}

BENCHMARK(IntensityToAmplitude);
BENCHMARK(AmplitudeToDecibels);
BENCHMARK(ContrastOverRing)->ArgName("window")->Arg(41)->Arg(301);
BENCHMARK(RingTotals)->ArgName("window")->Arg(41)->Arg(301);
BENCHMARK(TemporalMap)->ArgName("length")->Arg(20);
BENCHMARK(Labelling);
BENCHMARK(IndependentFilter)->ArgName("threads")->Arg(1)->Arg(2)->UseRealTime();
BENCHMARK(MixtureFilter)->Apply(OnThreads);
BENCHMARK(GaussianFilter)->Apply(OnThreads);
BENCHMARK(ChangeFilter)->Apply(OnThreads);
BENCHMARK(MoverFilter)->Apply(OnThreads);
BENCHMARK(TemporalFilter)->Apply(OnThreads);

} // namespace

} // namespace otb::sar
