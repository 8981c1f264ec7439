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

template <class TLaw>
std::string DescribeFit(const DecibelHistogram& metric, const TLaw& law)
{
  return GoodnessOfFit(metric,
                       [&](double decibels) { return law.LogSurvival(std::exp(decibels * LogPowerPerDecibel)); })
      .Describe();
}

/** In the paper's terms, for the statistic over its local level. */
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
  // Overlapping windows share their speckle. Less of that shows in the logarithm of a phase than in that of a power.
  const double sharedPhase = Polygamma(1, 0.5) * (0.8 + 0.2 * pixels) * pixels / looks;
  const double sharedPower = Polygamma(1, looks) * pixels * pixels / looks;
  CompoundTailFit::Model model{
      {GammaSpeckle(0.5)},
      law == IMPLaw::ChiSquare ? TextureKind::None
                               : (law == IMPLaw::S0 ? TextureKind::InverseGamma : TextureKind::General),
      LocalContrast::LevelVariance(ring, statistic == MoverStatistic::DPCA ? sharedPower : sharedPhase),
      0.5,
      looks};
  if (statistic == MoverStatistic::DPCA)
  {
    // Texture within the window lowers the looks.
    model.speckles = {GammaSpeckle(pixels), GammaSpeckle(looks), GammaSpeckle(std::pow(looks, 0.75)),
                      GammaSpeckle(std::pow(looks, 0.5))};
    model.greatestFloor = 0.75;
  }
  else if (statistic == MoverStatistic::MagnitudePhase)
  {
    // It also answers to the texture of the power, which the residue may not show.
    model.speckles = {GammaSpeckle(1),   GammaSpeckle(0.7),  GammaSpeckle(0.5),
                      GammaSpeckle(0.2), GammaSpeckle(0.05), GammaSpeckle(0.01)};
    model.textureLooks.reset();
  }
  return [fit = CompoundTailFit(model), law](const ClassSample& sample)
  {
    const CompoundTail tail = fit(sample);
    return tail.Named(NameOf(tail, law));
  };
}

} // namespace otb::sar
