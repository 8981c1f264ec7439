// SPDX-License-Identifier: Apache-2.0
#include "otbSARGivenLaw.h"

#include <cmath>

namespace otb::sar
{
namespace
{

/** The first parameter is how far the law's median lies above that of the sample, in its units. The law's own follow,
 * as steps from where the fit starts. */
class GivenFamily : public TailFamily
{
public:
  GivenFamily(const ClutterLaw& law, const TailUnits& units) : m_Law(law), m_Units(units)
  {
  }

  std::vector<Parameters> Starts() const override
  {
    return {Parameters(m_Law.parameters.size() + 1, 0.01)};
  }

  std::vector<double> Survivals(const Parameters& parameters, const std::vector<double>& edges) const override
  {
    const auto shape = ShapeOf(parameters);
    std::vector<double> survivals(edges.size());
    std::transform(edges.begin(), edges.end(), survivals.begin(),
                   [&](double u) { return std::exp(shape(m_Units.centre + u * m_Units.scale)); });
    return survivals;
  }

  double Darkest() const override
  {
    return -1.3; // About a tenth of the clutter is darker.
  }

  Parameters OwnOf(const Parameters& parameters) const
  {
    Parameters own = m_Law.parameters;
    std::transform(own.begin(), own.end(), parameters.begin() + 1, own.begin(), std::plus<>());
    return own;
  }

  /** ln P(contrast > x), for x in dB. */
  std::function<double(double)> ShapeOf(const Parameters& parameters) const
  {
    const auto atDecibels = [law = m_Law, own = OwnOf(parameters)](double decibels)
    {
      const double logSurvival = law.logSurvival(own, std::pow(10, decibels / 10));
      if (!(logSurvival < 1e-9))
      {
        throw Error("The law ", law.name, " gives ", logSurvival,
                    " for the logarithm of a probability. Mend its logSurvival.");
      }
      return std::clamp(logSurvival, -1e7, 0.0);
    };
    if (atDecibels(-100) < atDecibels(100))
    {
      throw Error("The law ", m_Law.name, " rises. Its logSurvival must give ln P(X > x), and not ln P(X < x).");
    }
    double median = 0;
    for (int halving = 0; halving < 40; ++halving)
    {
      median += std::ldexp(atDecibels(median) > -M_LN2 ? 100.0 : -100.0, -halving);
    }
    return [atDecibels, shift = median - m_Units.centre - parameters[0] * m_Units.scale](double contrast)
    { return atDecibels(contrast + shift); };
  }

private:
  const ClutterLaw& m_Law;
  TailUnits m_Units;
};

} // namespace

ContrastLaw FitGivenLaw(const ClassSample& sample, const ClutterLaw& law)
{
  const GivenFamily family(law, sample.units);
  const FoundTail found = SearchTail(sample.contrasts, sample.units, family, sample.roundingStep);
  ContrastLaw result;
  result.shape = family.ShapeOf(found.law);
  result.fit = found.fit;
  result.name = law.name;
  for (const double parameter : family.OwnOf(found.law))
  {
    result.name += Text(" ", parameter);
  }
  return result;
}

} // namespace otb::sar
