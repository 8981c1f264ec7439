// SPDX-License-Identifier: Apache-2.0
#include "otbSARClutterFit.h"
#include "otbSARDifferenceLaws.h"
#include "otbSARError.h"
#include "otbSARIMPLaws.h"
#include "otbSARKLaw.h"
#include "otbSARSpecialFunctions.h"
#include "otbSARMixtureTail.h"

namespace otb::sar
{
namespace
{

using Law = ClutterFit::Law;

/** The sum of a function of the power, over the pixels of a histogram. */
template <class TFunction>
double SumOf(const DecibelHistogram& histogram, const TFunction& function)
{
  double sum = 0;
  for (int value = -FixedLimit; value <= FixedLimit; ++value)
  {
    const auto count = static_cast<double>(histogram.Count(value, value + 1));
    sum += count > 0 ? count * function(std::exp(value * LogPowerPerDecibel / StepsPerDecibel)) : 0;
  }
  return sum;
}

template <class TTail>
std::function<double(double)> OfPower(const TTail& tail)
{
  return [tail](double decibels) { return tail(std::exp(std::clamp(decibels, -1000.0, 1000.0) * LogPowerPerDecibel)); };
}

template <class TLaw>
std::function<double(double)> TailOf(const TLaw& law)
{
  return OfPower([law](double power) { return law.LogSurvival(power); });
}

LogCumulants CumulantsOf(const DecibelHistogram& histogram)
{
  LogCumulants cumulants = histogram.Cumulants();
  for (std::size_t order = 0; order < cumulants.size(); ++order)
  {
    cumulants[order] *= std::pow(LogPowerPerDecibel, order + 1);
  }
  return cumulants;
}

/** By log-cumulants: the speckle and the texture share the variance so as to give the skew. */
Law G0Of(const LogCumulants& cumulants)
{
  const auto shapeOf = [&](double logit)
  { return InverseTrigamma(cumulants[1] * Logistic(std::clamp(logit, -7.0, 7.0))); };
  const double logit = SolveFalling(
      [&](double t) {
        return Polygamma(2, shapeOf(t)) - Polygamma(2, shapeOf(-t)) - cumulants[2] -
               1e-3 * (t - std::clamp(t, -7.0, 7.0));
      },
      0, 1);
  const double looks = shapeOf(logit);
  const double order = shapeOf(-logit);
  const double scale = std::exp(cumulants[0] - Polygamma(0, looks) + Polygamma(0, order));
  return {"g0",
          Text("looks ", looks, ", order ", order, ", scale ", scale),
          "SARGMMDetection",
          {OfPower([=](double power) { return LogGammaRatioTail(looks, order, power / scale); })}};
}

std::vector<Law> ImageLaws(const DecibelHistogram& histogram)
{
  const LogCumulants cumulants = CumulantsOf(histogram);
  const double count = SumOf(histogram, [](double /*power*/) { return 1; });
  const double mean = SumOf(histogram, [](double power) { return power; }) / count;
  const IntensityMoments moments{
      std::log(mean) - cumulants[0],
      SumOf(histogram, [&](double power) { return power / mean * (std::log(power) - cumulants[0]); }) / count};
  const double looks = std::min(ShapeFor(moments.logDeficit), 1e5);
  const double meanAmplitude = SumOf(histogram, [](double power) { return std::sqrt(power); }) / count;
  const double deviation = std::sqrt(mean - meanAmplitude * meanAmplitude);
  const double meanLog = cumulants[0];
  const double sigma = std::sqrt(cumulants[1]);
  const double shape = M_PI / std::sqrt(6.0) / sigma;
  const double logScale = meanLog - Polygamma(0, 1) / shape;
  const KLaw k = KLaw::Estimate(moments);

  std::vector<Law> laws{
      {"gamma",
       Text("looks ", looks, ", mean ", mean),
       "SARCFARDetection -method ca",
       {OfPower([=](double power) { return LogGammaTail(looks, looks * power / mean); })}},
      {"weibull",
       Text("amplitude shape ", 2 * shape, ", scale ", std::exp(logScale / 2)),
       "SARCFARDetection -method weibull",
       {OfPower([=](double power) { return -std::exp(std::min(shape * (std::log(power) - logScale), 600.0)); })}},
      {"lognormal",
       Text("ln amplitude mean ", meanLog / 2, ", deviation ", sigma / 2),
       "SARCFARDetection -method lognormal",
       {OfPower([=](double power) { return LogNormalTail((std::log(power) - meanLog) / sigma); })}},
      {"gaussian",
       Text("amplitude mean ", meanAmplitude, ", deviation ", deviation),
       "SARCFARDetection -method gaussian -domain amplitude",
       {OfPower([=](double power) { return LogNormalTail((std::sqrt(power) - meanAmplitude) / deviation); })}},
      {"k",
       Text("looks ", k.looks, ", order ", k.order, ", mean ", mean),
       "SARCFARDetection -method k",
       {OfPower([=](double power) { return k.LogSurvival(power / mean); })}},
      G0Of(cumulants)};
  if (std::optional<TailUnits> units = TailUnits::Of(histogram))
  {
    const ContrastLaw mixture = FitMixtureLaw({histogram, *units}, 3);
    const auto tail = [=](double decibels)
    { return mixture.LogSurvival(decibels + 0.5 / StepsPerDecibel) - std::log(units->nonZeroShare); };
    laws.push_back({"mixture", mixture.name + ", fitted without targets", "SARGMMDetection", {tail}});
  }
  return laws;
}

std::vector<Law> MetricLaws(const DecibelHistogram& histogram)
{
  const LogCumulants cumulants = CumulantsOf(histogram);
  const ChiSquareLaw even = ChiSquareLaw::Estimate(cumulants);
  std::vector<Law> laws{{"chi2", Text("nu0 ", even.nu0), "SARIMPDetection -law chi2", {TailOf(even)}}};
  if (const auto law = S0Law::Estimate(cumulants))
  {
    laws.push_back({"s0", Text("alpha ", law->alpha, ", nu ", law->nu), "SARIMPDetection -law s0", {TailOf(*law)}});
  }
  if (const auto law = SLaw::Estimate(cumulants))
  {
    laws.push_back({"s",
                    Text("alpha ", law->alpha, ", epsilon ", law->epsilon, ", nu ", law->nu),
                    "SARIMPDetection -law s",
                    {TailOf(*law)}});
  }
  return laws;
}

std::vector<Law> DifferenceLaws(const std::vector<DecibelHistogram>& sides)
{
  const auto moment = [&](int power, double sign)
  {
    const auto raised = [power](double size) { return std::pow(size, power); };
    return SumOf(sides[0], raised) + sign * SumOf(sides[1], raised);
  };
  const double count = moment(0, 1);
  const DifferenceMoments moments{{moment(1, -1) / count, moment(2, 1) / count, 0}};
  std::vector<Law> laws;
  const auto add = [&](const char* name, const std::string& parameters, const auto& law) {
    laws.push_back({name, parameters, Text("SARChangeDetection -law ", name), {TailOf(law), TailOf(law.Mirrored())}});
  };
  const auto gaussian = GaussianDifference::Estimate(moments);
  add("gaussian", Text("mean ", gaussian.mean, ", deviation ", gaussian.deviation), gaussian);
  if (const auto law = HomogeneousDifference::Estimate(moments))
  {
    add("uniform", Text("mean sizes ", law->below, " and ", law->above), *law);
  }
  if (const auto law = GammaDifference::EstimateWithSize(moments, moment(1, 1) / count))
  {
    add("gamma", Text("order ", law->order, ", k1 ", law->k1, ", k2 ", law->k2), *law);
  }
  return laws;
}

} // namespace

std::vector<Law> CandidateLaws(ClutterQuantity quantity, const std::vector<DecibelHistogram>& sides)
{
  return quantity == ClutterQuantity::Image
             ? ImageLaws(sides[0])
             : (quantity == ClutterQuantity::Metric ? MetricLaws(sides[0]) : DifferenceLaws(sides));
}

} // namespace otb::sar
