// SPDX-License-Identifier: Apache-2.0
#include "otbSARSeaModel.h"

#include "otbSARError.h"
#include "otbSARPointResponse.h"
#include "otbSARRandom.h"

#include <numeric>

namespace otb::sar
{
namespace
{

constexpr Index BlockSide = 128;
/** How far the point response is followed, in its widths: for clutter, and for the sidelobes of a ship. */
constexpr double ClutterReach = 4;
constexpr double ShipReach = 20;

/** Real products have about this much. */
constexpr double UsualCalibration = 500;

LookupGrid CalibrationOf(const Product& product, Findings& findings)
{
  try
  {
    return product.readCalibration(0);
  }
  catch (const Error& error)
  {
    findings.warnings.push_back(
        Text("A sigma nought of 1 is given the amplitude ", UsualCalibration, ". ", error.what()));
    return LookupGrid({{{0, 0}, UsualCalibration}});
  }
}

/** A real pixel sums the powers of its looks, and ends as their root. A complex pixel has one look. */
void AddLook(ComplexPixel look, float looks, float& pixel)
{
  pixel += std::norm(look) / looks;
}
void AddLook(ComplexPixel look, float /*looks*/, ComplexPixel& pixel)
{
  pixel = look;
}
float AmplitudeOf(float power)
{
  return std::sqrt(power);
}
ComplexPixel AmplitudeOf(ComplexPixel pixel)
{
  return pixel;
}

} // namespace

SeaModel::SeaModel(const SeaSettings& settings, const GroundModel& ground, const Product* product)
  : m_Settings(settings),
    m_Clutter(settings.clutter),
    m_Bursts(ground.GetBursts()),
    m_SpeckleSeed(settings.clutter.seed),
    m_SeaRoot(std::sqrt(FromDecibels(settings.sigmaNought)))
{
  const GroundModel whole = ground.Deburst();
  const Rect& region = settings.region;
  const auto groundRow = [&](Index row) { return row - std::lround(m_Bursts.ShiftAt(static_cast<double>(row))); };
  m_OnGround = Rect::Between(region.x, groundRow(region.y), region.Right(), groundRow(region.Bottom() - 1) + 1);
  const Point middle = Lattice(m_OnGround, 2)[4];
  if (settings.landShift)
  {
    m_Land = LandOnImage::Of(ground, 1);
    if (!m_Land)
    {
      throw Error("The world coastline cannot be read. ", WorldLand::Remedy, "; or set -landshift none.");
    }
    const Point column = whole.AxesAt(middle).column;
    m_LandShift = *settings.landShift / std::hypot(column.x, column.y);
  }
  if (product != nullptr)
  {
    m_Calibration = CalibrationOf(*product, m_Findings);
    for (const char letter : product->image.bands[0].label)
    {
      m_SpeckleSeed = m_SpeckleSeed * 131 + static_cast<unsigned char>(letter);
    }
  }
  for (Index x = 0; product != nullptr && settings.ghostLoss && x < region.Right() + BlockSide; x += BlockSide)
  {
    const Point pixel{static_cast<double>(x) + BlockSide / 2.0, middle.y};
    m_GhostOffsets.push_back(product->AmbiguityOffsets(pixel, {whole.ToLonLat(pixel)}, /*slack=*/0).at(0));
  }
  // Ships keep away from the land on the chart too, and from the edges of a swath, where a product has no echo.
  const auto isBarred = [&](Point pixel)
  {
    const Rect stored{std::lround(pixel.x), std::lround(m_Bursts.RowOf(pixel.y)), 1, 1};
    return IsLand(pixel) || (m_Land && m_Land->IsLand(pixel)) ||
           (product != nullptr && std::any_of(product->invalidSamples.begin(), product->invalidSamples.end(),
                                              [&](const Rect& invalid) { return invalid.Within(stored).Area() > 0; }));
  };
  m_Ships = LayOutFleet(settings.fleet, m_OnGround, whole, isBarred);
  for (std::size_t ship = 0; ship < m_Ships.size(); ++ship)
  {
    AddEcho({ship, 0, 1, settings.spread});
    for (const double side : m_GhostOffsets.empty() ? std::vector<double>() : std::vector{-1.0, 1.0})
    {
      AddEcho({ship,
               side * GhostOffset(std::lround(m_Ships[ship].centre.x)),
               FromDecibels(-settings.ghostLoss.value_or(0)),
               {1.5 * settings.spread.x, 1.5 * settings.spread.y}});
    }
  }
}

bool SeaModel::IsLand(Point pixel) const
{
  return m_Land && m_Land->HasLand() && m_Land->IsLand({pixel.x - m_LandShift, pixel.y});
}

double SeaModel::LandPower(Index x, Index y) const
{
  if (!IsLand({static_cast<double>(x) + 0.5, static_cast<double>(y) + 0.5}))
  {
    return 0;
  }
  const std::uint64_t seed = m_Settings.clutter.seed;
  return PositionEngine(seed, Stream::Scatterers, x, y).Uniform() < 1.0 / 3000
             ? FromDecibels(38)
             : FromDecibels(12) * PositionEngine(seed, Stream::Land, x / 3, y / 3).UnitMeanGamma(2);
}

double SeaModel::GhostOffset(Index x) const
{
  return m_GhostOffsets.at(std::max<Index>(x, 0) / BlockSide);
}

void SeaModel::AddEcho(Echo echo)
{
  const SimulatedShip& ship = m_Ships[echo.ship];
  const double reach = ship.length * std::hypot(ship.direction.x, ship.direction.y) / 2 +
                       ShipReach * std::max(echo.spread.x, echo.spread.y);
  echo.bounds =
      Rect{std::lround(ship.centre.x), std::lround(ship.centre.y + echo.rowShift), 1, 1}.Padded(std::lround(reach));
  Plane<ComplexPixel> field(echo.bounds);
  for (Index look = 0; look < std::lround(m_Settings.clutter.looks); ++look)
  {
    field.Fill(0);
    Scatter(echo, look, 1, field);
    const double energy = std::accumulate(field.data, field.data + field.rect.Area(), 0.0,
                                          [](double sum, ComplexPixel value) { return sum + std::norm(value); });
    echo.gains.push_back(std::sqrt(echo.power * ship.energy / energy));
  }
  m_Echoes.push_back(std::move(echo));
}

void SeaModel::Scatter(const Echo& echo, Index look, double gain, const PlaneView<ComplexPixel>& field) const
{
  PositionEngine phases(m_SpeckleSeed, Stream::Phase, static_cast<Index>(echo.ship), look);
  std::vector<float> alongRow;
  for (const SimulatedShip::Scatterer& scatterer : m_Ships[echo.ship].scatterers)
  {
    const std::complex<double> value = gain * scatterer.amplitude * phases.Phasor();
    const Point place{scatterer.place.x - 0.5, scatterer.place.y + echo.rowShift - 0.5};
    const auto reach = std::lround(ShipReach * std::max(echo.spread.x, echo.spread.y));
    const Rect part =
        Rect{std::lround(place.x), std::lround(place.y), 1, 1}.Padded(reach).Within(echo.bounds).Within(field.rect);
    alongRow.clear();
    for (Index x = part.x; x < part.Right() && part.height > 0; ++x)
    {
      alongRow.push_back(static_cast<float>(PointResponse(static_cast<double>(x) - place.x, echo.spread.x)));
    }
    for (Index y = part.y; y < part.Bottom() && part.width > 0; ++y)
    {
      const ComplexPixel inRow(value * PointResponse(static_cast<double>(y) - place.y, echo.spread.y));
      ComplexPixel* sums = field.At(part.x, y);
      std::transform(alongRow.begin(), alongRow.end(), sums, sums,
                     [inRow](float response, ComplexPixel sum) { return sum + response * inRow; });
    }
  }
}

void SeaModel::DrawLooks(const Rect& block,
                         const std::function<void(const PlaneView<const ComplexPixel>&)>& receive) const
{
  const Point spread = m_Settings.spread;
  const Index radius = std::lround(ClutterReach * std::max(spread.x, spread.y));
  const Rect padded = block.Padded(radius);
  const Index offset = m_GhostOffsets.empty() ? 0 : std::lround(GhostOffset(block.x));
  const double ghostPower = FromDecibels(-m_Settings.ghostLoss.value_or(0));
  const auto sourceAt = [&](Index x, Index y)
  { return y >= m_OnGround.y && y < m_OnGround.Bottom() ? LandPower(x, y) : 0; };
  std::vector<float> amplitudes(padded.Area());
  for (Index index = 0; index < padded.Area(); ++index)
  {
    const auto [x, y, width, height] = padded.Nth(index);
    const double land = LandPower(x, y);
    const double ghosts = offset > 0 ? ghostPower * (sourceAt(x, y - offset) + sourceAt(x, y + offset)) : 0;
    amplitudes[index] = static_cast<float>(
        std::sqrt((land > 0 ? land : m_Clutter.MeanIntensity(x, y) * m_Clutter.Texture(x, y)) + ghosts));
  }
  const Plane<ComplexPixel> scatterers(padded);
  for (Index look = 0; look < std::lround(m_Settings.clutter.looks); ++look)
  {
    for (Index index = 0; index < padded.Area(); ++index)
    {
      const Rect pixel = padded.Nth(index);
      scatterers.data[index] =
          amplitudes[index] * ComplexPixel(PositionEngine(m_SpeckleSeed + (static_cast<std::uint64_t>(look) << 48U),
                                                          Stream::Speckle, pixel.x, pixel.y)
                                               .ComplexGaussian());
    }
    const Plane<ComplexPixel> field =
        Convolved(scatterers, PointResponseTaps(radius, spread.x), PointResponseTaps(radius, spread.y));
    for (const Echo& echo : m_Echoes)
    {
      if (echo.bounds.Within(block).Area() > 0)
      {
        Scatter(echo, look, echo.gains[look], field);
      }
    }
    receive(field);
  }
}

template <class TPixel>
void SeaModel::Draw(const PlaneView<TPixel>& pixels, const Threads& threads) const
{
  std::fill_n(pixels.data, pixels.rect.Area(), TPixel());
  for (const std::pair<Rect, Index>& part : m_Bursts.Split(pixels.rect.Within(m_Settings.region)))
  {
    const Index shift = part.second;
    const Rect onGround = part.first.Moved(0, -shift);
    const Rect blocks = onGround.Cells(BlockSide);
    const auto drawBlock = [&](Index index)
    {
      const Rect block = blocks.Nth(index).Pixels(BlockSide).Within(onGround);
      const auto looks = static_cast<float>(m_Settings.clutter.looks);
      const auto forEachPixel = [&](const auto& visit)
      {
        for (Index y = block.y; y < block.Bottom(); ++y)
        {
          for (Index x = block.x; x < block.Right(); ++x)
          {
            visit(x, y, *pixels.At(x, y + shift));
          }
        }
      };
      DrawLooks(block, [&](const PlaneView<const ComplexPixel>& field)
                { forEachPixel([&](Index x, Index y, TPixel& pixel) { AddLook(*field.At(x, y), looks, pixel); }); });
      forEachPixel([&](Index x, Index y, TPixel& pixel) { pixel = AmplitudeOf(pixel) * SeaAmplitude(x, y + shift); });
    };
    threads.ForEach(blocks.Area(), drawBlock);
  }
}

float SeaModel::SeaAmplitude(Index x, Index y) const
{
  return m_Calibration ? static_cast<float>(
                             (*m_Calibration)({static_cast<double>(x) + 0.5, static_cast<double>(y) + 0.5}) * m_SeaRoot)
                       : 1;
}

template void SeaModel::Draw(const PlaneView<float>&, const Threads&) const;
template void SeaModel::Draw(const PlaneView<ComplexPixel>&, const Threads&) const;

} // namespace otb::sar
