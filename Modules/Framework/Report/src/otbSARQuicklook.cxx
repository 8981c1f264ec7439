// SPDX-License-Identifier: Apache-2.0
#include "otbSARQuicklook.h"

#include "otbSARDecibels.h"
#include "otbSARPicture.h"
#include "otbSARQuantile.h"
#include "otbSARScoreTable.h"

#include <cmath>

namespace otb::sar
{
namespace
{

constexpr Colour DetectionColour{255, 40, 40};
constexpr Colour LandColour{140, 118, 78};

/** From the darkest hundredth to a little above the brightest. NaN is left out. */
std::vector<Colour> ToGrey(const std::vector<float>& decibels, float leastRange)
{
  std::vector<float> sorted;
  std::copy_if(decibels.begin(), decibels.end(), std::back_inserter(sorted),
               [](float value) { return !std::isnan(value); });
  const float black = sorted.empty() ? 0 : std::max(Quantile(sorted, 0.02), Quantile(sorted, 0.5) - 15);
  const float range = sorted.empty() ? 1 : std::max(Quantile(sorted, 0.999) - black, leastRange);
  std::vector<Colour> colours(decibels.size());
  std::transform(decibels.begin(), decibels.end(), colours.begin(),
                 [&](float value)
                 {
                   const auto grey = static_cast<std::uint8_t>(
                       std::isnan(value) ? 0 : 255 * std::clamp((value - black) / range, 0.0F, 1.0F));
                   return std::isnan(value) ? LeftOutColour : Colour{grey, grey, grey};
                 });
  return colours;
}

/** Gives the amplitude of a pixel in the image's buffer. */
std::function<float(Index, Index)> AmplitudesOf(const AnyImage& image)
{
  if (const auto* complex = dynamic_cast<const ComplexImage*>(&image))
  {
    return [pixels = BufferOf(*complex)](Index x, Index y) { return std::abs(*pixels.At(x, y)); };
  }
  const auto* bands = dynamic_cast<const BandsImage*>(&image);
  return [pixels = bands != nullptr ? BufferOf(*bands) : BufferOf(dynamic_cast<const FloatImage&>(image))](
             Index x, Index y) { return pixels.At(x, y)[pixels.components / 2]; };
}

float ToDecibel(float amplitude)
{
  return std::isnan(amplitude) ? LeftOut : 20 * std::log10(std::clamp(amplitude, 1e-30F, 1e30F));
}

} // namespace

Quicklook::Quicklook(AnyImage& image)
  : m_Image(image),
    m_Step(DivideRoundingUp(std::max(WholeImage(image).width, WholeImage(image).height), OverviewSide)),
    m_Sums(WholeImage(image).Cells(m_Step)),
    m_Counts(m_Sums.rect),
    m_Flags(m_Sums.rect)
{
  m_Sums.Fill(0);
  m_Counts.Fill(0);
  m_Flags.Fill(0);
}

void Quicklook::AddTile(const Rect& tile, const PlaneView<const std::uint8_t>& mask)
{
  const auto amplitudeAt = AmplitudesOf(m_Image);
  const Index stride = DivideRoundingUp(m_Step, 4);
  for (Index y = tile.y; y < tile.Bottom(); ++y)
  {
    const std::uint8_t* row = mask.At(tile.x, y);
    ForEachByte(row, tile.width, MaskDetection,
                [&](Index offset) { *m_Flags.At((tile.x + offset) / m_Step, y / m_Step) = 1; });
    for (Index x = DivideRoundingUp(tile.x, stride) * stride; y % stride == 0 && x < tile.Right(); x += stride)
    {
      if (const float amplitude = amplitudeAt(x, y); row[x - tile.x] != MaskNoData && !std::isnan(amplitude))
      {
        // A zero would drag its cell down, so it shows only where the cell has nothing else.
        *m_Sums.At(x / m_Step, y / m_Step) +=
            amplitude > 0 ? static_cast<std::int32_t>(ToDecibel(amplitude) * StepsPerDecibel) : 0;
        *m_Counts.At(x / m_Step, y / m_Step) += amplitude > 0 ? 1 : 0;
        *m_Counts.At(x / m_Step, y / m_Step) |= 128U;
      }
    }
  }
}

std::string Quicklook::Overview(const Land& land) const
{
  std::vector<float> decibels(m_Sums.rect.Area());
  std::transform(m_Sums.data, m_Sums.data + decibels.size(), m_Counts.data, decibels.begin(),
                 [](std::int32_t sum, int count)
                 {
                   return count == 0
                              ? LeftOut
                              : (count == 128
                                     ? DecibelsOfZero
                                     : static_cast<float>(sum) / static_cast<float>((count - 128) * StepsPerDecibel));
                 });
  std::vector<Colour> colours = ToGrey(decibels, 20);
  for (Index index = 0; land && index < m_Sums.rect.Area(); ++index)
  {
    const Rect cell = m_Sums.rect.Nth(index).Pixels(m_Step).Within(WholeImage(m_Image));
    colours[index] = land(cell.x + cell.width / 2, cell.y + cell.height / 2) ? LandColour : colours[index];
  }
  std::transform(colours.begin(), colours.end(), m_Flags.data, colours.begin(),
                 [](Colour colour, int flag) { return flag != 0 ? DetectionColour : colour; });
  return ToDataUrl(std::move(colours), m_Sums.rect.width);
}

Rect Quicklook::ChipAround(Index x, Index y, Index extent)
{
  constexpr Index largestSide = 14 * ChipSide;
  const Index wanted = std::clamp(extent, ChipSide / 2, largestSide);
  const Index step = DivideRoundingUp(wanted, ChipSide);
  const Index side = DivideRoundingUp(wanted, step) * step;
  return {x - side / 2, y - side / 2, side, side};
}

std::string Quicklook::Chip(const Rect& chip) const
{
  const Index step = DivideRoundingUp(chip.width, ChipSide);
  const Rect part = chip.Within(WholeImage(m_Image));
  Pull(m_Image, part);
  const auto amplitudeAt = AmplitudesOf(m_Image);
  const Index width = chip.width / step;
  std::vector<float> decibels(width * width, LeftOut);
  for (Index index = 0; index < part.Area(); ++index)
  {
    const Rect pixel = part.Nth(index);
    float& brightest = decibels[(pixel.y - chip.y) / step * width + (pixel.x - chip.x) / step];
    brightest = std::fmax(brightest, ToDecibel(amplitudeAt(pixel.x, pixel.y)));
  }
  return ToDataUrl(ToGrey(decibels, 15), width);
}

} // namespace otb::sar
