// SPDX-License-Identifier: Apache-2.0
#include "otbSARDetection.h"

#include "otbSARChangeDetectionImageFilter.h"
#include "otbSARClassicalCFARImageFilter.h"
#include "otbSARFilterError.h"
#include "otbSARGMMDetectionImageFilter.h"
#include "otbSARIMPDetectionImageFilter.h"
#include "otbSARIMPMetricImageFilter.h"
#include "otbSARReadingImageFilter.h"
#include "otbSARResolvabilityImageFilter.h"
#include "otbSARStaged.h"
#include "otbSARSubaperturesImageFilter.h"
#include "otbSARTemporalDetectionImageFilter.h"
#include "otbSARTemporalKernelImageFilter.h"

#include <boost/algorithm/string/join.hpp>

namespace otb::sar
{
namespace
{

/** The words are in the order of the enumeration. */
template <class TEnumeration>
TEnumeration Choose(const std::string& word, const std::vector<std::string>& words)
{
  const auto found = std::find(words.begin(), words.end(), word);
  if (found == words.end())
  {
    ThrowFromFilter(Error("\"", word, "\" is no choice here. Give one of ", boost::join(words, ", "), "."));
  }
  return static_cast<TEnumeration>(found - words.begin());
}

Axis AxisOf(const std::string& word)
{
  return Choose<Axis>(word, {"rows", "columns"});
}

DetectorStage Finish(CFARImageFilter& filter, const DetectorSettings& settings)
{
  Ring ring = Ring::ForWindow(settings.window.value_or(Ring().window));
  ring.guard = settings.guard.value_or(ring.guard);
  filter.SetRing(ring);
  filter.SetPfa(settings.pfa.value_or(filter.GetPfa()));
  filter.SetOpeningRadius(settings.opening);
  filter.SetEstimator(Choose<Estimator>(settings.estimator, {"calibrated", "published"}));
  return {{&filter, filter.GetMaskOutput()}, filter.GetScoreOutput()};
}

template <class TFilter>
auto WithChannels(const SingleLookImage* fore, const SingleLookImage* aft, const MoverSettings& movers)
{
  auto filter = Staged<TFilter>::New();
  filter->SetChannels(fore, aft);
  filter->SetRadius(movers.radius);
  filter->SetBalancing(Choose<Balancing>(movers.balance, {"local", "global", "none"}));
  return filter;
}

template <class TFilter>
auto WithFrames(const StackImage* frames, const TemporalSettings& temporal)
{
  KernelSettings kernel{{}, temporal.eta, temporal.radius};
  std::for_each(temporal.lengths.begin(), temporal.lengths.end(),
                [&](int length) {
                  kernel.windows.push_back({length, temporal.gap.value_or(length)});
                });
  auto filter = Staged<TFilter>::New();
  filter->SetFrames({frames});
  filter->SetKernel(kernel);
  filter->SetGreatestShift(temporal.maxShift);
  return filter;
}

Stage<StackImage> Resolvability(const AnyImage* image, const ResolvabilitySettings& settings)
{
  const auto filter = Staged<ResolvabilityImageFilter>::New();
  filter->SetInput(image);
  ResolvabilityImageFilter::Settings own;
  own.resolutions = settings.resolutions;
  own.distances = settings.distances;
  own.k = settings.k;
  own.azimuth = AxisOf(settings.azimuth);
  own.radius = settings.radius;
  filter->SetSettings(own);
  for (const AnyImage* output : std::initializer_list<AnyImage*>{
           filter->GetDistanceOutput(), filter->GetCorrelationOutput(), filter->GetLooksOutput()})
  {
    filter->SetOutputEnabled(output, false);
  }
  return {filter.GetPointer(), filter->GetProbabilityOutput()};
}

Findings AllFindingsOf(const itk::ProcessObject& filter)
{
  // The statistics may still have to be estimated.
  auto* ours = dynamic_cast<SceneFilter*>(const_cast<itk::ProcessObject*>(&filter));
  return ours != nullptr ? ours->GetFindings() : Findings{};
}

} // namespace

std::vector<std::string> FindingsOf(const itk::ProcessObject& filter)
{
  return AllFindingsOf(filter).notes;
}

std::vector<std::string> WarningsOf(const itk::ProcessObject& filter)
{
  return AllFindingsOf(filter).warnings;
}

Stage<AmplitudeImage> ReadAmplitudes(const StackImage* image, const std::string& inscale, int component,
                                     std::optional<float> noData)
{
  const auto filter = Staged<AmplitudeImageFilter>::New();
  filter->SetInput(image);
  PixelFormat format;
  format.scale = Choose<PixelScale>(inscale, {"amplitude", "intensity", "db", "iq"});
  format.component = component;
  format.noData = noData;
  format.fillIsNoData = true;
  filter->SetPixelFormat(format);
  return {filter.GetPointer(), filter->GetOutput()};
}

DetectorStage DetectWithMixture(const AmplitudeImage* image, const DetectorSettings& settings, int components)
{
  const auto filter = Staged<GMMDetectionImageFilter>::New();
  filter->SetInput(image);
  filter->SetComponents(components);
  return Finish(*filter, settings);
}

DetectorStage DetectWithClassicalCFAR(const AmplitudeImage* image, const DetectorSettings& settings,
                                      const std::string& method, std::optional<double> looks)
{
  const auto filter = Staged<ClassicalCFARImageFilter>::New();
  filter->SetInput(image);
  filter->SetMethod(Choose<CFARMethod>(method, {"ca", "go", "so", "os", "gaussian", "lognormal", "weibull", "k"}));
  filter->SetLooks(looks);
  return Finish(*filter, settings);
}

Stage<FloatImage> ComputeIMPMetric(const SingleLookImage* fore, const SingleLookImage* aft, const MoverSettings& movers)
{
  const auto filter = WithChannels<IMPMetricImageFilter>(fore, aft, movers);
  for (const AnyImage* output : {filter->GetMagnitudeOutput(), filter->GetPhaseOutput(), filter->GetCoherenceOutput()})
  {
    filter->SetOutputEnabled(output, false);
  }
  return {filter.GetPointer(), filter->GetMetricOutput()};
}

DetectorStage DetectMovers(const SingleLookImage* fore, const SingleLookImage* aft, const DetectorSettings& settings,
                           const MoverSettings& movers)
{
  const auto filter = WithChannels<IMPDetectionImageFilter>(fore, aft, movers);
  filter->SetLaw(Choose<IMPLaw>(movers.law, {"s0", "chi2", "s"}));
  filter->SetStatistic(Choose<MoverStatistic>(movers.statistic, {"imp", "dpca", "magphase"}));
  filter->SetCensoredShare(movers.censor);
  return Finish(*filter, settings);
}

DetectorStage DetectChanges(const AmplitudeImage* reference, const AmplitudeImage* test,
                            const DetectorSettings& settings, const ChangeSettings& changes)
{
  const auto filter = Staged<ChangeDetectionImageFilter>::New();
  filter->SetPasses(reference, test);
  filter->SetDirection(Choose<ChangeDirection>(changes.direction, {"appear", "vanish", "both"}));
  filter->SetRadius(changes.radius);
  filter->SetLaw(Choose<DifferenceLaw>(changes.law, {"gamma", "uniform", "gaussian"}));
  filter->SetGain(changes.gain);
  filter->SetOutputEnabled(filter->GetDifferenceOutput(), false);
  return Finish(*filter, settings);
}

Stage<StackImage> MapTemporalKernel(const StackImage* frames, const TemporalSettings& temporal)
{
  const auto filter = WithFrames<TemporalKernelImageFilter>(frames, temporal);
  return {filter.GetPointer(), filter->GetMapOutput()};
}

DetectorStage DetectInSequence(const StackImage* frames, const DetectorSettings& settings,
                               const TemporalSettings& temporal)
{
  const auto filter = WithFrames<TemporalDetectionImageFilter>(frames, temporal);
  TemporalDetectionImageFilter::Decision decision;
  decision.rule = Choose<TemporalRule>(temporal.rule, {"neighbourhood", "threshold"});
  decision.polarity = Choose<Polarity>(temporal.polarity, {"any", "bright", "dark"});
  decision.azimuth = AxisOf(temporal.azimuth);
  decision.threshold = temporal.threshold;
  filter->SetDecision(decision);
  filter->SetOutputEnabled(filter->GetMapOutput(), false);
  filter->SetOutputEnabled(filter->GetTimeOutput(), false);
  return Finish(*filter, settings);
}

Stage<StackImage> SplitSubapertures(const SingleLookImage* image, const SubapertureSettings& settings)
{
  const auto filter = Staged<SubaperturesImageFilter>::New();
  filter->SetInput(image);
  SubaperturesImageFilter::Settings own;
  own.frames = settings.frames;
  own.overlap = settings.overlap;
  own.looks = settings.looks;
  own.azimuth = AxisOf(settings.azimuth);
  filter->SetSettings(own);
  return {filter.GetPointer(), filter->GetFramesOutput()};
}

Stage<StackImage> MapResolvability(const SingleLookImage* image, const ResolvabilitySettings& settings)
{
  return Resolvability(image, settings);
}

Stage<StackImage> MapResolvability(const AmplitudeImage* image, const ResolvabilitySettings& settings)
{
  return Resolvability(image, settings);
}

} // namespace otb::sar
