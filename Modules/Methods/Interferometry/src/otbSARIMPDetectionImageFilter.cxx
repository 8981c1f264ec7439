// SPDX-License-Identifier: Apache-2.0
#include "otbSARIMPDetectionImageFilter.h"

#include "otbSARError.h"
#include "otbSARIMPFits.h"
#include "otbSARSpecialFunctions.h"

namespace otb::sar
{

Findings IMPDetectionImageFilter::Fit()
{
  CheckRange("The censored share", m_CensoredShare, 0, MaximumCensoredShare);
  const SceneWith<Channels> scene = SceneOfInputs([this] { return Buffers(); });
  const ChannelBalance& balance = m_Interferogram.emplace(scene, m_Balancing, m_Radius).Balance();
  balance.RequireCoherence();
  if (balance.Coherence() > 1 - 1e-7)
  {
    throw Error("The channels are perfectly coherent, so one is a copy of the other and there is no clutter to fit. "
                "Give the two channels as they were received.");
  }
  const InterferogramSample sample(scene, *m_Interferogram);
  std::optional<JointLaw> joint;
  if (m_Statistic == MoverStatistic::MagnitudePhase)
  {
    joint.emplace(balance.Coherence(), sample.looks);
  }
  m_Planes.emplace(*m_Interferogram, m_Statistic, GetRing(), joint);

  Findings findings = balance.Describe();
  findings.notes.push_back(
      Text("The window of ", m_Interferogram->WindowPixels(), " pixels holds ", sample.looks, " independent looks."));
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
    return m_Planes->Compute(scene.read(padded), scene.image, rect, scene.threads,
                             {/*texture=*/true, /*interferogram=*/false});
  };
  CalibratedCFAR::Settings settings;
  settings.sampling.ring = GetRing();
  settings.sampling.censoredShare = m_CensoredShare;
  settings.sampling.spread = m_Radius;
  settings.sampling.hasOwnTexture = true;
  settings.pfa = GetPfa();
  settings.remedy = m_Law == IMPLaw::S ? "Mask towns and water." : "Try -law s0 or -law s, or mask towns and water.";
  return m_Calibrated.Fit(scene.Through(read), settings, MoverFitter(m_Statistic, m_Law, GetRing(), m_Radius, looks));
}

Findings IMPDetectionImageFilter::FitPublished(const InterferogramSample& sample, const std::optional<JointLaw>& joint)
{
  Findings findings{{}, {PublishedWarning}};
  const auto setThreshold = [&](const std::function<double(double)>& logSurvival)
  {
    m_RivalThreshold.emplace(
        ScoreTable([&](double decibels) { return logSurvival(std::exp(decibels * LogPowerPerDecibel)); }, -40, 100),
        GetPfa());
  };
  if (joint)
  {
    setThreshold([&](double surprise) { return joint->LogSurvival(surprise); });
    return findings;
  }
  const DecibelHistogram& values = m_Statistic == MoverStatistic::IMP ? sample.metric : sample.residue;
  m_Ceiling = static_cast<float>(m_CensoredShare > 0 ? values.QuantileOfNonZero(1 - m_CensoredShare) : FixedLimit) /
              StepsPerDecibel;
  if (m_CensoredShare > 0)
  {
    findings.notes.push_back(
        Text("Values above ", std::exp(m_Ceiling * LogPowerPerDecibel), " are kept out of the rings."));
  }
  if (m_Statistic == MoverStatistic::IMP)
  {
    m_RingEstimator.emplace(m_Law, ThreadsOf(*this));
    return findings;
  }
  const double ringLooks = GetRing().Pixels() * sample.looks / m_Interferogram->WindowPixels();
  setThreshold([&](double ratio)
               { return LogGammaRatioTail(sample.looks, ringLooks, ratio * sample.looks / ringLooks); });
  return findings;
}

Index IMPDetectionImageFilter::RingMargin() const
{
  return GetEstimator() == Estimator::Published ? GetRing().OuterRadius()
                                                : CalibratedCFAR::Margin(GetRing(), /*hasOwnTexture=*/true);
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
  const Statistic statistic = m_Planes->Compute(Buffers(), ImageRect(), padded, threads,
                                                {isCalibrated && m_Calibrated.NeedsTexture(), GetAttributesEnabled()});
  if (isCalibrated)
  {
    m_Calibrated.Detect(statistic, ImageRect(), region, threads, decisions);
  }
  else if (m_Statistic == MoverStatistic::IMP)
  {
    m_RingEstimator->Detect(statistic.amplitude, m_Ceiling, GetRing(), GetPfa(), region, threads, decisions);
  }
  else if (m_Statistic == MoverStatistic::DPCA)
  {
    DetectByCellAveraging(statistic.amplitude, m_Ceiling, GetRing(), *m_RivalThreshold, region, threads, decisions);
  }
  else
  {
    m_RivalThreshold->ApplyToAmplitudes(statistic.amplitude, region, threads, decisions);
  }
}

ObjectAttributes IMPDetectionImageFilter::AttributesOf(Index x, Index y) const
{
  const ComplexPixel value = m_Planes->InterferogramAt(x, y);
  const ComplexPixel clutter = m_Planes->ClutterAround(x, y);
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
