// SPDX-License-Identifier: Apache-2.0
#include "otbSARThresholdMap.h"

#include "otbSARError.h"
#include "otbSARQuantile.h"
#include "otbSARSpecialFunctions.h"

namespace otb::sar
{

void ThresholdMap::Reset(const Rect& image)
{
  constexpr Index leastStep = 4;
  m_Image = image;
  m_Step = std::max(DivideRoundingUp(std::max(image.width, image.height), GreatestSide), leastStep);
  m_Points.Reset(image.Cells(m_Step));
  m_Points.Fill(LeftOut);
}

void ThresholdMap::CopyFrom(const ThresholdMap& other)
{
  Reset(other.m_Image);
  CopyPixels(other.m_Points, m_Points, m_Points.rect);
}

std::vector<float> ThresholdMap::Values() const
{
  std::vector<float> values;
  std::copy_if(m_Points.data, m_Points.data + m_Points.rect.Area(), std::back_inserter(values),
               [](float value) { return std::isfinite(value); });
  return values;
}

std::string ThresholdMap::DescribeRange() const
{
  std::vector<float> values = Values();
  if (values.empty())
  {
    return "";
  }
  return Text("Thresholds: ", Fixed(Quantile(values, 0), 1), " to ", Fixed(Quantile(values, 1), 1),
              " dB above the clutter, with a median of ", Fixed(Quantile(values, 0.5), 1), ".");
}

Findings ThresholdMap::Blindness(double speckleThreshold) const
{
  // Less than this is the shadow of a single object.
  constexpr double leastShare = 0.001;
  constexpr Index fewestPoints = 4;
  const auto limit = static_cast<float>(speckleThreshold + BlindExcess);
  const float* end = m_Points.data + m_Points.rect.Area();
  const Index tested = std::count_if<const float*>(m_Points.data, end, [](float value) { return !std::isnan(value); });
  const Index blind = std::count_if<const float*>(m_Points.data, end, [&](float value) { return value > limit; });
  const double share = static_cast<double>(blind) / static_cast<double>(std::max<Index>(tested, 1));
  if (blind < fewestPoints || share < leastShare)
  {
    return {};
  }
  const Rect part = LargestPartAbove(limit).Pixels(m_Step).Within(m_Image);
  return {{},
          {Text("On ", Fixed(100 * share, 1), " % of the tested area, a target must be over ", BlindExcess,
                " dB stronger than speckle alone would demand (", Fixed(speckleThreshold, 1),
                " dB), and may be missed. The largest such part lies in columns ", part.x, " to ", part.Right() - 1,
                " and rows ", part.y, " to ", part.Bottom() - 1,
                ". The cause is rough clutter, a bright neighbourhood, a target wider than the guard, or a law that "
                "does not suit. See "
                "-outthreshold, and mask land.")}};
}

Rect ThresholdMap::LargestPartAbove(float limit) const
{
  const Plane<float> unseen(m_Points.rect);
  CopyPixels(m_Points, unseen, unseen.rect);
  Rect largest;
  std::size_t mostPoints = 0;
  for (Index index = 0; index < unseen.rect.Area(); ++index)
  {
    std::vector<Rect> pending;
    std::size_t points = 0;
    const auto take = [&](const Rect& point)
    {
      if (float& value = *unseen.At(point.x, point.y); value > limit)
      {
        value = LeftOut;
        pending.push_back(point);
        ++points;
      }
    };
    Rect bounds = unseen.rect.Nth(index);
    take(bounds);
    while (!pending.empty())
    {
      bounds = bounds.Joined(pending.back());
      const Rect near = pending.back().Padded(1).Within(unseen.rect);
      pending.pop_back();
      for (Index other = 0; other < near.Area(); ++other)
      {
        take(near.Nth(other));
      }
    }
    largest = points > mostPoints ? bounds : largest;
    mostPoints = std::max(mostPoints, points);
  }
  return largest;
}

double SpeckleThreshold(double looks, double pfa)
{
  return (std::log(GammaThreshold(looks, pfa)) - Polygamma(0, looks)) / LogPowerPerDecibel;
}

double LooksOfScale(double scale)
{
  const auto looksOf = [](double logarithm) { return std::exp(std::clamp(logarithm, -3.0, 10.0)); };
  const auto excess = [&](double logarithm)
  { return SpeckleThreshold(looksOf(logarithm), 0.1) - SpeckleThreshold(looksOf(logarithm), 0.5) - scale; };
  return looksOf(SolveFallingOrInfinity(excess, 0, 1));
}

} // namespace otb::sar
