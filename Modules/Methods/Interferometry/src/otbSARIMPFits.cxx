// SPDX-License-Identifier: Apache-2.0
#include "otbSARIMPFits.h"

#include "otbSARCompoundTail.h"
#include "otbSARError.h"
#include "otbSARGoodnessOfFit.h"
#include "otbSARSpecialFunctions.h"

namespace otb::sar
{
namespace
{

// Empirical bounds on CompoundTail::floor. It must stay well under 1, where the texture would vanish and its shape be
// left undetermined.
constexpr double GreatestFloorOfPhase = 0.5;
constexpr double GreatestFloorOfPower = 0.75;

/** The variance of the logarithm of a statistic, times the pixels that make one independent sample of it. */
double SampleVariance(MoverStatistic statistic, double pixels, double looks)
{
  // The logarithm of a Gamma variate has a variance of Polygamma(1, shape), and oversampling costs pixels / looks.
  // Overlapping windows correlate a mean of powers over `pixels`. They correlate ln zeta far less, since its variance
  // comes from the few values near zero: the factor (0.8 + 0.2 * pixels) is within 10 % of simulated windows.
  if (statistic == MoverStatistic::DPCA)
  {
    return Polygamma(1, looks) * pixels * pixels / looks;
  }
  return Polygamma(1, 0.5) * (0.8 + 0.2 * pixels) * pixels / looks;
}

template <class TLaw>
std::string DescribeFit(const DecibelHistogram& metric, const TLaw& law)
{
  return GoodnessOfFit(metric,
                       [&](double decibels) { return law.LogSurvival(std::exp(decibels * LogPowerPerDecibel)); })
      .Describe();
}

/** A fitted law's name and parameters in the terms of Shi et al., for the statistic over its local level. */
std::string NameOf(const CompoundTail& law, IMPLaw kind)
{
  const double scale = std::exp(law.logScale);
  if (kind == IMPLaw::ChiSquare)
  {
    return Text("homogeneous (nu0 ", 1 / scale, ")");
  }
  const TextureLaw& texture = law.texture;
  return Text(kind == IMPLaw::S0 ? "S0" : "S", " (alpha ", texture.Alpha(),
              kind == IMPLaw::S0 ? "" : Text(", epsilon ", texture.Epsilon()), ", nu ",
              1 / (scale * texture.inverseShape), ", floor ", law.floor, ")");
}

} // namespace

Findings CompareLaws(const DecibelHistogram& metric)
{
  LogCumulants cumulants = metric.Cumulants();
  for (std::size_t order = 0; order < cumulants.size(); ++order)
  {
    cumulants[order] *= std::pow(LogPowerPerDecibel, order + 1);
  }
  const ChiSquareLaw homogeneous = ChiSquareLaw::Estimate(cumulants);
  Findings findings{{Text("Log-cumulant fits to the metric of ", metric.Total(), " pixels of the whole scene:"),
                     Text("  chi2: nu0 ", homogeneous.nu0, "; ", DescribeFit(metric, homogeneous))},
                    {}};
  const std::optional<S0Law> s0 = S0Law::Estimate(cumulants);
  const std::optional<SLaw> s = SLaw::Estimate(cumulants);
  if (!s0 || !s)
  {
    findings.notes.emplace_back("  s0 and s: no texture shows, so both equal chi2");
    return findings;
  }
  findings.notes.push_back(Text("  s0: alpha ", s0->alpha, ", nu ", s0->nu, "; ", DescribeFit(metric, *s0)));
  findings.notes.push_back(
      Text("  s: alpha ", s->alpha, ", epsilon ", s->epsilon, ", nu ", s->nu, "; ", DescribeFit(metric, *s)));
  return findings;
}

CalibratedCFAR::Fitter MoverFitter(MoverStatistic statistic, IMPLaw law, const Ring& ring, int radius, double looks)
{
  const double pixels = std::pow(2 * radius + 1, 2);
  CompoundTailFit::Model model;
  model.texture = law == IMPLaw::ChiSquare ? TextureKind::None
                                           : (law == IMPLaw::S0 ? TextureKind::InverseGamma : TextureKind::General);
  model.levelVariance = LocalContrast::LevelVariance(ring, SampleVariance(statistic, pixels, looks));
  model.greatestFloor = statistic == MoverStatistic::DPCA ? GreatestFloorOfPower : GreatestFloorOfPhase;
  switch (statistic)
  {
  case MoverStatistic::IMP:
    // Equation (7): zeta is Gamma of shape 1/2, whatever the looks.
    model.speckles = {GammaSpeckle(0.5)};
    model.textureLooks = looks;
    break;
  case MoverStatistic::DPCA:
    // A mean of powers has a shape of at most its pixels. Texture within the window lowers that below the looks.
    model.speckles = {GammaSpeckle(pixels), GammaSpeckle(looks), GammaSpeckle(std::pow(looks, 0.75)),
                      GammaSpeckle(std::pow(looks, 0.5))};
    model.textureLooks = looks;
    break;
  case MoverStatistic::MagnitudePhase:
    // In homogeneous clutter the statistic, the surprise of JointLaw, has a Gamma shape from 1/2 (phase alone) to 1
    // (phase and magnitude). Texture of the power makes it far spikier. The DPCA residue may not show that, and sets no
    // bound.
    model.speckles = {GammaSpeckle(1),   GammaSpeckle(0.7),  GammaSpeckle(0.5),
                      GammaSpeckle(0.2), GammaSpeckle(0.05), GammaSpeckle(0.01)};
    break;
  }
  return [fit = CompoundTailFit(model), law](const ClassSample& sample)
  {
    const CompoundTail tail = fit(sample);
    return tail.Named(NameOf(tail, law));
  };
}

} // namespace otb::sar
