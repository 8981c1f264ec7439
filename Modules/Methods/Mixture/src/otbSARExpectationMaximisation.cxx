// SPDX-License-Identifier: Apache-2.0
#include "otbSARExpectationMaximisation.h"

#include "otbSARError.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace otb::sar
{
namespace
{

using Bins = std::vector<AmplitudeHistogram::Bin>;

/** Weighted moments about a point near the mean, which keeps the variance from cancelling. */
struct Moments
{
  double origin = 0;
  double weight = 0;
  double first = 0;
  double second = 0;

  void Add(double value, double share)
  {
    weight += share;
    first += share * (value - origin);
    second += share * (value - origin) * (value - origin);
  }

  GaussianMixture::Component ToComponent(double total, double leastSigma) const
  {
    if (weight <= 0)
    {
      return {0, origin, leastSigma};
    }
    const double shift = first / weight;
    return {weight / total, origin + shift,
            std::sqrt(std::max(second / weight - shift * shift, leastSigma * leastSigma))};
  }
};

/** The moments of the samples whose rank is from `first` to `last`. */
Moments Slice(const Bins& bins, double first, double last)
{
  Moments moments;
  double rank = 0;
  for (const auto& bin : bins)
  {
    const double share = std::min(rank + bin.count, last) - std::max(rank, first);
    if (share > 0)
    {
      moments.origin = moments.weight > 0 ? moments.origin : bin.mean;
      moments.Add(bin.mean, share);
    }
    rank += bin.count;
  }
  return moments;
}

/** Cuts the sorted samples into shares, each `falloff` times the one before. */
GaussianMixture Start(const Bins& bins, int components, double falloff, double total, double leastSigma)
{
  std::vector<double> bounds{0};
  for (int m = 0; m < components; ++m)
  {
    bounds.push_back(bounds.back() + std::pow(falloff, m));
  }
  GaussianMixture mixture;
  for (int m = 0; m < components; ++m)
  {
    const Moments slice = Slice(bins, total * bounds[m] / bounds.back(), total * bounds[m + 1] / bounds.back());
    mixture.components.push_back(slice.ToComponent(total, leastSigma));
  }
  return mixture;
}

/** One step. Returns the mean log-likelihood before it, less a constant. */
double Improve(GaussianMixture& mixture, const Bins& bins, double total, double leastSigma)
{
  auto& components = mixture.components;
  std::vector<Moments> moments;
  std::vector<double> logHeights;
  for (const auto& component : components)
  {
    moments.push_back({component.mean});
    logHeights.push_back(std::log(component.weight / component.sigma));
  }
  std::vector<double> densities(components.size());
  double likelihood = 0;
  for (const auto& bin : bins)
  {
    for (std::size_t m = 0; m < components.size(); ++m)
    {
      const double z = (bin.mean - components[m].mean) / components[m].sigma;
      densities[m] = logHeights[m] - z * z / 2;
    }
    const double greatest = *std::max_element(densities.begin(), densities.end());
    double sum = 0;
    for (double& density : densities)
    {
      density = std::exp(density - greatest);
      sum += density;
    }
    for (std::size_t m = 0; m < components.size(); ++m)
    {
      moments[m].Add(bin.mean, bin.count * densities[m] / sum);
    }
    likelihood += bin.count * (greatest + std::log(sum));
  }
  for (std::size_t m = 0; m < components.size(); ++m)
  {
    components[m] = moments[m].ToComponent(total, leastSigma);
  }
  return likelihood / total;
}

} // namespace

GaussianMixture FitByExpectationMaximisation(const Bins& bins, int components)
{
  if (bins.size() < 2)
  {
    throw Error("All the valid pixels have one value, so there is no clutter to fit. Check -channel and -nodata.");
  }
  double total = 0;
  for (const auto& bin : bins)
  {
    total += bin.count;
  }
  // The middle of the samples, since one extreme pixel can make the whole deviation as large as it likes.
  const double middleSigma = Slice(bins, 0.1 * total, 0.9 * total).ToComponent(total, 0).sigma;
  const double leastSigma = 1e-3 * (middleSigma > 0 ? middleSigma : Slice(bins, 0, total).ToComponent(total, 0).sigma);

  const auto converge = [&](GaussianMixture& trial, int steps)
  {
    double likelihood = -std::numeric_limits<double>::infinity();
    for (double gain = 1; steps > 0 && gain >= 1e-10; --steps)
    {
      gain = -likelihood;
      likelihood = Improve(trial, bins, total, leastSigma);
      gain += likelihood;
    }
    return likelihood;
  };

  // EM stops at the nearest maximum, so it is tried from even shares and from shares that favour the tail.
  GaussianMixture mixture;
  double best = -std::numeric_limits<double>::infinity();
  for (const double falloff : {1.0, 0.5, 0.1})
  {
    GaussianMixture trial = Start(bins, components, falloff, total, leastSigma);
    if (const double likelihood = converge(trial, 100); likelihood > best)
    {
      best = likelihood;
      mixture = trial;
    }
  }
  converge(mixture, 3000);
  std::sort(mixture.components.begin(), mixture.components.end(),
            [](const auto& a, const auto& b) { return a.mean < b.mean; });
  return mixture;
}

} // namespace otb::sar
