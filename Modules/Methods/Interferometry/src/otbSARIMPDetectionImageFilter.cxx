// SPDX-License-Identifier: Apache-2.0
#include "otbSARIMPDetectionImageFilter.h"

#include "otbSARError.h"
#include "otbSARIMPFits.h"
#include "otbSARSpecialFunctions.h"
#include "otbSARCalibratedCFAR.h"
#include "otbSARMoverStatistic.h"
#include "otbSARRingEstimator.h"

namespace otb::sar
{

struct IMPDetectionImageFilter::State
{
  std::optional<Interferogram> interferogram;
  std::optional<MoverPlanes> planes;
  CalibratedCFAR calibrated;
  std::optional<RingEstimator> ringEstimator;
  std::optional<CFARThreshold> rivalThreshold;
  /** The published estimator keeps values above this, in dB, out of the rings. */
  float ceiling = 0;
};

IMPDetectionImageFilter::IMPDetectionImageFilter() : m_State(std::make_unique<State>())
{
}

IMPDetectionImageFilter::~IMPDetectionImageFilter() = default;

void IMPDetectionImageFilter::CheckSettings() const
{
  Superclass::CheckSettings();
  CheckRange("The censored share", m_CensoredShare, 0, MaximumCensoredShare);
}

Findings IMPDetectionImageFilter::Fit()
{
  const SceneWith<Channels> scene = SceneOfInputs([this] { return Buffers(); });
  const ChannelBalance& balance = m_State->interferogram.emplace(scene, m_Balancing, m_Radius).Balance();
  balance.RequireCoherence();
  if (balance.Coherence() > 1 - 1e-7)
  {
    throw Error("The channels are perfectly coherent, so one is a copy of the other and there is no clutter to fit. "
                "Give the two channels as they were received.");
  }
  const InterferogramSample sample(scene, *m_State->interferogram);
  std::optional<JointLaw> joint;
  if (m_Statistic == MoverStatistic::MagnitudePhase)
  {
    joint.emplace(balance.Coherence(), sample.looks);
  }
  m_State->planes.emplace(*m_State->interferogram, m_Statistic, GetRing(), joint);

  Findings findings = balance.Describe();
  findings.notes.push_back(Text("The window of ", m_State->interferogram->WindowPixels(), " pixels holds ",
                                sample.looks, " independent looks."));
  findings.Add(CompareLaws(sample.metric));
  findings.Add(GetEstimator() == Estimator::Published ? FitPublished(sample, joint)
                                                      : FitCalibrated(scene, sample.looks));
  return findings;
}

Findings IMPDetectionImageFilter::FitCalibrated(const SceneWith<Channels>& scene, double looks)
{
  const auto read = [&](const Rect& rect)
  {
    const Rect padded = rect.Padded(MoverPlanes::Margin(m_Statistic, m_Radius, GetRing())).Within(scene.image);
    return m_State->planes->Compute(scene.read(padded), scene.image, rect, scene.threads.For(rect.Area()),
                                    {/*texture=*/true, /*interferogram=*/false});
  };
  CalibratedCFAR::Settings settings;
  settings.sampling.ring = GetRing();
  settings.sampling.censoredShare = m_CensoredShare;
  settings.sampling.spread = m_Radius;
  settings.sampling.hasOwnTexture = true;
  settings.pfa = GetPfa();
  settings.remedy = m_Law == IMPLaw::S ? "Mask towns and water." : "Try -law s0 or -law s, or mask towns and water.";
  return m_State->calibrated.Fit(scene.Through(read), settings,
                                 MoverFitter(m_Statistic, m_Law, GetRing(), m_Radius, looks));
}

Findings IMPDetectionImageFilter::FitPublished(const InterferogramSample& sample, const std::optional<JointLaw>& joint)
{
  Findings findings{{}, {PublishedWarning}};
  const auto setThreshold = [&](const std::function<double(double)>& logSurvival)
  {
    m_State->rivalThreshold.emplace(
        ScoreTable([&](double decibels) { return logSurvival(std::exp(decibels * LogPowerPerDecibel)); }, -40, 100),
        GetPfa());
  };
  if (joint)
  {
    setThreshold([&](double surprise) { return joint->LogSurvival(surprise); });
    return findings;
  }
  const DecibelHistogram& values = m_Statistic == MoverStatistic::IMP ? sample.metric : sample.residue;
  m_State->ceiling =
      static_cast<float>(m_CensoredShare > 0 ? values.QuantileOfNonZero(1 - m_CensoredShare) : FixedLimit) /
      StepsPerDecibel;
  if (m_CensoredShare > 0)
  {
    findings.notes.push_back(
        Text("Values above ", std::exp(m_State->ceiling * LogPowerPerDecibel), " are kept out of the rings."));
  }
  if (m_Statistic == MoverStatistic::IMP)
  {
    m_State->ringEstimator.emplace(m_Law, ThreadsOf(*this));
    return findings;
  }
  const double ringLooks = GetRing().Pixels() * sample.looks / m_State->interferogram->WindowPixels();
  setThreshold([&](double ratio)
               { return LogGammaRatioTail(sample.looks, ringLooks, ratio * sample.looks / ringLooks); });
  return findings;
}

Index IMPDetectionImageFilter::RingMargin() const
{
  return GetEstimator() == Estimator::Published ? GetRing().OuterRadius()
                                                : CalibratedCFAR::Margin(GetRing(), /*hasOwnTexture=*/true);
}

double IMPDetectionImageFilter::SpeckleLooks() const
{
  return GetEstimator() == Estimator::Calibrated ? m_State->calibrated.SpeckleLooks() : 0.5;
}

Index IMPDetectionImageFilter::DetectionMargin() const
{
  return RingMargin() + MoverPlanes::Margin(m_Statistic, m_Radius, GetRing());
}

Index IMPDetectionImageFilter::DetectionBytesPerPixel() const
{
  return CalibratedCFAR::BytesPerPixel + (m_Statistic == MoverStatistic::MagnitudePhase ? 12 : 8) +
         (GetAttributesEnabled() ? 8 : 0);
}

void IMPDetectionImageFilter::Detect(const Rect& region, const Decisions& decisions)
{
  const Threads threads = ThreadsOf(*this);
  const bool isCalibrated = GetEstimator() == Estimator::Calibrated;
  const Rect padded = region.Padded(RingMargin()).Within(ImageRect());
  const Statistic statistic =
      m_State->planes->Compute(Buffers(), ImageRect(), padded, threads,
                               {isCalibrated && m_State->calibrated.NeedsTexture(), GetAttributesEnabled()});
  if (isCalibrated)
  {
    m_State->calibrated.Detect(statistic, ImageRect(), region, threads, decisions);
  }
  else if (m_Statistic == MoverStatistic::IMP)
  {
    m_State->ringEstimator->Detect(statistic.amplitude, m_State->ceiling, GetRing(), GetPfa(), region, threads,
                                   decisions);
  }
  else if (m_Statistic == MoverStatistic::DPCA)
  {
    DetectByCellAveraging(statistic.amplitude, m_State->ceiling, GetRing(), *m_State->rivalThreshold, region, threads,
                          decisions);
  }
  else
  {
    m_State->rivalThreshold->ApplyToAmplitudes(statistic.amplitude, region, threads, decisions);
  }
}

ObjectAttributes IMPDetectionImageFilter::AttributesOf(Index x, Index y) const
{
  const ComplexPixel value = m_State->planes->InterferogramAt(x, y);
  const ComplexPixel clutter = m_State->planes->ClutterAround(x, y);
  return ObjectAttributes(std::abs(*Buffers().fore.At(x, y)),
                          {value.real(), value.imag(), clutter.real(), clutter.imag()});
}

double IMPDetectionImageFilter::MeasuredPhase(const ObjectAttributes& attributes)
{
  return std::atan2(attributes.Sum(1), attributes.Sum(0));
}

double IMPDetectionImageFilter::MoverPhase(const ObjectAttributes& attributes)
{
  return std::atan2(attributes.Sum(1) - attributes.Sum(3), attributes.Sum(0) - attributes.Sum(2));
}

void IMPDetectionImageFilter::PrintSelf(std::ostream& stream, itk::Indent indent) const
{
  Superclass::PrintSelf(stream, indent);
  const SettingsPrinter print{stream, indent};
  print("Statistic", m_Statistic, {"imp", "dpca", "magphase"});
  print("Law", m_Law, {"s0", "chi2", "s"});
  print("CensoredShare", m_CensoredShare);
}

} // namespace otb::sar
