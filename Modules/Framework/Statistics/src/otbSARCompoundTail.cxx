// SPDX-License-Identifier: Apache-2.0
//
// The plan: tabulate the tail of each speckle once. A law's tail is then a sum of table values over quadrature nodes of
// the texture, which is fast enough for SearchTail to call thousands of times. The law that it finds is handed on with
// the exact speckle, since thresholds lie far beyond the tables.
#include "otbSARCompoundTail.h"

#include "otbSARSpecialFunctions.h"

namespace otb::sar
{

namespace
{

double ExceededBy(const SpeckleTail& tail, double share)
{
  return SolveFalling([&](double x) { return tail(x) - std::log(share); }, 0, 1);
}

/** The widest texture that, times speckle of these looks, fits a measured `spread`. The result and `spread` are
 * interquartile ranges of logarithms. */
double WidestTexture(double spread, double looks)
{
  const double speckle = std::log(GammaThreshold(looks, 0.25) / GammaThreshold(looks, 0.75));
  // Spreads add in squares. The 2 % allow for the error of the measured one, and 0.01 always leaves a slight texture.
  const double texture = std::sqrt(std::max(std::pow(1.02 * spread, 2) - speckle * speckle, 0.01));
  // `spread` is that of window means, which smooth a fine texture more than the statistic does. This empirical factor
  // allows for that.
  return texture * (1 + texture);
}

} // namespace

SpeckleTail GammaSpeckle(double shape)
{
  return [shape](double x) { return LogGammaTail(shape, std::exp(x)); };
}

ContrastLaw CompoundTail::Named(const std::string& name) const
{
  ContrastLaw result;
  result.shape = [law = *this](double contrast)
  { return law.texture.LogCompoundTail(law.speckle, contrast * LogPowerPerDecibel - law.logScale, law.floor); };
  result.name = name;
  result.fit = fit;
  result.isCostly = true;
  return result;
}

CompoundTailFit::Table::Table(SpeckleTail tail) : exact(std::move(tail))
{
  // The table runs on to 1e-16, well below the 1e-12 that TailFamily::Survivals must be accurate to.
  constexpr int knots = 4096;
  median = ExceededBy(exact, 0.5);
  decile = ExceededBy(exact, 0.1);
  lowest = ExceededBy(exact, 0.9999);
  knotsPerUnit = knots / (ExceededBy(exact, 1e-16) - lowest);
  for (int knot = 0; knot <= knots; ++knot)
  {
    survivals.push_back(std::exp(exact(lowest + knot / knotsPerUnit)));
  }
}

double CompoundTailFit::Table::Survival(double x) const
{
  const double position = std::max((x - lowest) * knotsPerUnit, 0.0);
  if (position >= static_cast<double>(survivals.size() - 1))
  {
    return 0;
  }
  const auto knot = static_cast<int>(position);
  return survivals[knot] + (position - knot) * (survivals[knot + 1] - survivals[knot]);
}

/** The parameters are the scale; the speckle's place, if there are several; the texture's variance and floor, if it has
 * any; and the Gamma part of a general texture. */
class CompoundTailFit::Family : public TailFamily
{
public:
  Family(const CompoundTailFit& fit, const ClassSample& sample) : m_Fit(fit), m_Units(sample.units)
  {
    if (const std::optional<double> looks = fit.m_Model.textureLooks; looks && sample.textureSpread)
    {
      m_WidestTexture = WidestTexture(*sample.textureSpread * LogPowerPerDecibel, *looks);
    }
  }

  /** The law that the parameters stand for, with its speckle left unset. */
  CompoundTail LawOf(const Parameters& parameters) const
  {
    // An inverse Gamma law of shape 0.4 is wilder than any town.
    constexpr double greatestVariance = 2.5;
    CompoundTail law;
    auto next = parameters.begin() + 1;
    if (const std::size_t count = m_Fit.m_Speckles.size(); count > 1)
    {
      law.specklePlace = static_cast<double>(count - 1) * std::min(Logistic(*next++), 1 - 1e-12);
    }
    const double variance = m_Fit.m_Model.texture == TextureKind::None ? 0 : greatestVariance * Logistic(*next++);
    law.floor = m_Fit.m_Model.texture == TextureKind::None ? 0 : m_Fit.m_Model.greatestFloor * Logistic(*next++);
    const double shape = 1 / (m_Fit.m_Model.levelVariance + variance);
    const double gammaPart =
        m_Fit.m_Model.texture == TextureKind::Gamma ? 1 : (next != parameters.end() ? Logistic(*next) : 0);
    law.texture = {shape * (1 - gammaPart), shape * gammaPart};
    // A parameter of 0 puts the speckle's upper decile on the sample's. The tanh keeps the scale within 35 dB of that.
    law.logScale = LogPowerAt(1) - m_Fit.m_Speckles[0].decile + 8 * std::tanh(parameters[0] / 8);
    return law;
  }

  std::vector<Parameters> Starts() const override
  {
    std::vector<Parameters> starts;
    // Logits of the speckle's place and of the texture's variance. The starts have next to no texture, a clear one, and
    // a slight one with a speckle from late in the model's list.
    for (const auto& [place, variance] : {std::pair{-2.0, -6.0}, {-1.0, -2.0}, {1.0, -4.0}})
    {
      Parameters& start = starts.emplace_back(1, 0.0);
      if (m_Fit.m_Speckles.size() > 1)
      {
        start.push_back(place);
      }
      if (m_Fit.m_Model.texture != TextureKind::None)
      {
        start.insert(start.end(), {variance, -2});
      }
    }
    return starts;
  }

  std::vector<double> Survivals(const Parameters& parameters, const std::vector<double>& edges) const override
  {
    const CompoundTail law = LawOf(parameters);
    const double width = Blend(law, [](const Table& speckle) { return speckle.decile - speckle.median; });
    // Nodes finer than the speckle keep the sum smooth. Weights under exp(-24) cannot show in any sample.
    std::vector<TextureLaw::Node> nodes = law.texture.Nodes(std::min(0.4, 0.5 * width), 24);
    for (TextureLaw::Node& node : nodes)
    {
      node.s = TextureLaw::Floored(node.s, law.floor);
    }
    std::vector<double> survivals;
    for (const double u : edges)
    {
      const auto compound = [&, x = LogPowerAt(u) - law.logScale](const Table& speckle)
      {
        double sum = 0;
        for (const TextureLaw::Node& node : nodes)
        {
          sum += node.weight * speckle.Survival(x - node.s);
        }
        return sum;
      };
      survivals.push_back(Blend(law, compound));
    }
    return survivals;
  }

  double Darkest() const override
  {
    // These statistics cross zero, so their dark half shows the noise and not the texture.
    return 0;
  }

  double Brightest() const override
  {
    return m_IsTooHeavy ? 2.5 : TailFamily::Brightest();
  }

  /** Keeps to the inverse Gamma texture, and to the bins that it can follow. */
  void GiveUpFarTail()
  {
    m_IsTooHeavy = true;
  }

  double Contradiction(const Parameters& parameters) const override
  {
    const CompoundTail law = LawOf(parameters);
    // The texture's logarithm is taken as Gaussian, whose quartiles lie 0.6745 deviations out.
    const double quartile = 0.6745 / std::sqrt(law.texture.inverseShape + law.texture.gammaShape);
    const double spread = TextureLaw::Floored(quartile, law.floor) - TextureLaw::Floored(-quartile, law.floor);
    // Each half percent beyond the widest texture costs one deviation: next to forbidden, but with a slope for the
    // optimiser.
    return std::max(spread / m_WidestTexture - 1, 0.0) / 0.005;
  }

  std::vector<Parameters> Richer(const Parameters& law) const override
  {
    const TextureKind kind = m_Fit.m_Model.texture;
    if (m_IsTooHeavy || (kind != TextureKind::General && kind != TextureKind::InverseGamma) ||
        law.size() > Starts()[0].size())
    {
      return {};
    }
    std::vector<Parameters> starts(2, law);
    starts[0].push_back(-3);
    starts[1].push_back(1);
    return starts;
  }

private:
  double LogPowerAt(double u) const
  {
    return (m_Units.centre + m_Units.scale * u) * LogPowerPerDecibel;
  }

  template <class TValue>
  double Blend(const CompoundTail& law, const TValue& valueOf) const
  {
    const auto first = static_cast<int>(law.specklePlace);
    const double share = law.specklePlace - first;
    return (1 - share) * valueOf(m_Fit.m_Speckles[first]) +
           (share > 0 ? share * valueOf(m_Fit.m_Speckles[first + 1]) : 0);
  }

  const CompoundTailFit& m_Fit;
  TailUnits m_Units;
  bool m_IsTooHeavy = false;
  double m_WidestTexture = std::numeric_limits<double>::infinity();
};

CompoundTailFit::CompoundTailFit(Model model) : m_Model(std::move(model)), m_Speckles{Table(m_Model.speckles[0])}
{
  // With their deciles in line, a blend differs from its parts in shape alone.
  for (auto speckle = m_Model.speckles.begin() + 1; speckle != m_Model.speckles.end(); ++speckle)
  {
    m_Speckles.emplace_back([tail = *speckle, shift = ExceededBy(*speckle, 0.1) - m_Speckles[0].decile](double x)
                            { return tail(x + shift); });
  }
}

CompoundTail CompoundTailFit::operator()(const ClassSample& sample) const
{
  Family family(*this, sample);
  FoundTail found = SearchTail(sample.contrasts, sample.units, family, sample.roundingStep, sample.threads);
  // Where the general texture fits much better, a power law could stay under the far tail only by slipping under the
  // rest, and would give too many false alarms.
  if (m_Model.texture == TextureKind::InverseGamma && found.law.size() > family.Starts()[0].size())
  {
    family.GiveUpFarTail();
    found = SearchTail(sample.contrasts, sample.units, family, sample.roundingStep, sample.threads);
  }
  CompoundTail law = family.LawOf(found.law);
  law.fit = found.fit;
  const auto first = static_cast<int>(law.specklePlace);
  law.speckle = m_Speckles[first].exact;
  if (const double share = law.specklePlace - first; share > 0)
  {
    law.speckle = [share, lower = law.speckle, upper = m_Speckles[first + 1].exact](double x)
    { return LogOfSum(std::log1p(-share) + lower(x), std::log(share) + upper(x)); };
  }
  return law;
}

} // namespace otb::sar
