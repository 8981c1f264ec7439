// SPDX-License-Identifier: Apache-2.0
#include "otbSARError.h"
#include "otbSARGdal.h"
#include "otbSARMaskSources.h"
#include "otbSARTruncation.h"

#include <cmath>

namespace otb::sar
{
namespace
{

/** Reads a band as flags. A user's no-data counts as zero, and outside it the flags are 0. */
class BandMask : public Mask
{
public:
  BandMask(std::shared_ptr<GDALDataset> owner, GDALRasterBand& band, bool zeroIsLeftOut)
    : m_Owner(std::move(owner)),
      m_Band(band),
      m_ZeroIsLeftOut(zeroIsLeftOut),
      m_NoData(zeroIsLeftOut ? 0 : AsStored(DeclaredNoData(band)).value_or(0))
  {
  }

  void Draw(const PlaneView<std::uint8_t>& flags) override
  {
    std::fill_n(flags.data, flags.rect.Area(), 0);
    const Rect rect = flags.rect.Within({0, 0, m_Band.GetXSize(), m_Band.GetYSize()});
    constexpr Index rowsAtOnce = 64;
    for (Index top = rect.y; top < rect.Bottom() && rect.width > 0; top += rowsAtOnce)
    {
      m_Values.Reset(Rect{rect.x, top, rect.width, rowsAtOnce}.Within(rect));
      const auto width = static_cast<int>(rect.width);
      const auto height = static_cast<int>(m_Values.rect.height);
      const GdalFailures failures;
      if (m_Band.RasterIO(GF_Read, static_cast<int>(rect.x), static_cast<int>(top), width, height, m_Values.data, width,
                          height, GDT_Float32, 0, 0, nullptr) != CE_None)
      {
        throw Error("The mask in ", m_Owner->GetDescription(), " cannot be read (", failures.First(),
                    "). Replace it with a whole copy.");
      }
      for (Index y = top; y < top + height; ++y)
      {
        std::transform(m_Values.At(rect.x, y), m_Values.At(rect.Right(), y), flags.At(rect.x, y),
                       [zeroIsLeftOut = m_ZeroIsLeftOut, noData = m_NoData](float value)
                       { return (value == 0 || value == noData || !std::isfinite(value)) == zeroIsLeftOut; });
      }
    }
  }

private:
  std::shared_ptr<GDALDataset> m_Owner;
  GDALRasterBand& m_Band;
  bool m_ZeroIsLeftOut;
  float m_NoData;
  Plane<float> m_Values;
};

Rect PixelAt(Point point)
{
  // The limit keeps a far or unknown position outside any raster, and inside an Index.
  const auto floorOf = [](double value)
  { return static_cast<Index>(std::floor(std::abs(value) < 1e15 ? value : -1e15)); };
  return {floorOf(point.x), floorOf(point.y), 1, 1};
}

/** Samples a mask on another grid. Positions are exact at the corners of cells tied to the image, and interpolated
 * between them; GDAL's warper would interpolate differently for each region. */
class ResampledMask : public Mask
{
public:
  ResampledMask(std::shared_ptr<Mask> source, PointMapping toSource, const Rect& reach)
    : m_Source(std::move(source)), m_ToSource(std::move(toSource)), m_Reach(reach)
  {
  }

  void Draw(const PlaneView<std::uint8_t>& flags) override
  {
    const Rect cells =
        Rect{flags.rect.x - m_Reach.x, flags.rect.y - m_Reach.y, flags.rect.width, flags.rect.height}.Cells(CellSide);
    for (Index index = 0; index < cells.Area(); ++index)
    {
      const Rect cell = cells.Nth(index).Pixels(CellSide);
      // Where the mapping bends, as it does on a shore, a cell is cut into quarters.
      for (std::vector<Rect> pending{cell.Moved(m_Reach.x, m_Reach.y)}; !pending.empty();)
      {
        const Rect part = pending.back();
        pending.pop_back();
        const bool isDone = part.Within(flags.rect).Area() == 0 || DrawCell(part, flags);
        for (Index quarter = 0; quarter < 4 && !isDone; ++quarter)
        {
          pending.push_back(Rect{0, 0, 2, 2}.Nth(quarter).Pixels(part.width / 2).Moved(part.x, part.y));
        }
      }
    }
  }

private:
  static constexpr Index CellSide = 64;
  static constexpr Index SmallestSide = 4;
  static constexpr double ToleranceInPixels = 0.1;
  static constexpr double LargestWindow = 4096;

  /** Returns false, and draws nothing, if smaller cells would serve better. */
  bool DrawCell(const Rect& cell, const PlaneView<std::uint8_t>& flags)
  {
    std::vector<Point> corners = Lattice(cell, 1);
    std::transform(corners.begin(), corners.end(), corners.begin(), m_ToSource);
    const auto interpolated = [&](Point pixel)
    {
      const auto mix = [](Point a, Point b, double t) { return Point{a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)}; };
      const double across = (pixel.x - static_cast<double>(cell.x)) / static_cast<double>(cell.width);
      return mix(mix(corners[0], corners[1], across), mix(corners[2], corners[3], across),
                 (pixel.y - static_cast<double>(cell.y)) / static_cast<double>(cell.height));
    };
    const auto [left, right] = std::minmax({corners[0].x, corners[1].x, corners[2].x, corners[3].x});
    const auto [top, bottom] = std::minmax({corners[0].y, corners[1].y, corners[2].y, corners[3].y});

    // The mapping jumps at the antimeridian, and may fail far from the mask's own area.
    const Point middle = Lattice(cell, 2)[4];
    const Point exact = m_ToSource(middle);
    const bool smooth =
        std::hypot(exact.x - interpolated(middle).x, exact.y - interpolated(middle).y) < ToleranceInPixels &&
        std::max(right - left, bottom - top) < LargestWindow;
    if (!smooth && cell.width > SmallestSide)
    {
      return false;
    }
    if (smooth)
    {
      const Rect first = PixelAt({left, top});
      const Rect last = PixelAt({right, bottom});
      m_Window.Reset(Rect::Between(first.x, first.y, last.Right(), last.Bottom()).Padded(1));
      m_Source->Draw(m_Window);
    }
    const Rect part = cell.Within(flags.rect);
    for (Index y = part.y; y < part.Bottom(); ++y)
    {
      for (Index x = part.x; x < part.Right(); ++x)
      {
        const Point centre{static_cast<double>(x) + 0.5, static_cast<double>(y) + 0.5};
        const Rect source = PixelAt(smooth ? interpolated(centre) : m_ToSource(centre));
        if (smooth)
        {
          *flags.At(x, y) = *m_Window.At(source.x, source.y);
        }
        else
        {
          m_Source->Draw({flags.At(x, y), source});
        }
      }
    }
    return true;
  }

  std::shared_ptr<Mask> m_Source;
  PointMapping m_ToSource;
  Rect m_Reach;
  Plane<std::uint8_t> m_Window;
};

/** From the image's pixels to the mask's; empty if nothing relates them. */
PointMapping MappingBetween(const GroundModel& image, const GroundModel& mask)
{
  if (image.IsPlaced() && mask.IsPlaced())
  {
    return [image, mask](Point pixel) { return mask.ToPixel(image.ToLonLat(pixel)); };
  }
  const Geotransform from = image.Source().transform;
  const Geotransform to = mask.Source().transform;
  if (from.IsIdentity() || to.IsIdentity())
  {
    return {};
  }
  return [from, inverse = to.Inverse()](Point pixel) { return inverse(from(pixel)); };
}

} // namespace

bool SharesPixels(GDALDataset& dataset, const GroundModel& ground)
{
  using ControlPoint = Georeferencing::ControlPoint;
  const std::vector<ControlPoint> own = Georeferencing::FromDataset(dataset).controlPoints;
  const std::vector<ControlPoint>& others = ground.Source().controlPoints;
  const auto isSame = [](const ControlPoint& a, const ControlPoint& b)
  {
    return std::hypot(a.pixel.x - b.pixel.x, a.pixel.y - b.pixel.y) < 0.75 &&
           std::hypot(a.ground.x - b.ground.x, a.ground.y - b.ground.y) < 1e-6;
  };
  return WholeDataset(dataset) == ground.Image() && !own.empty() &&
         std::equal(own.begin(), own.end(), others.begin(), others.end(), isSame);
}

MaskSource OpenRasterMask(const std::shared_ptr<GDALDataset>& dataset, const GroundModel& ground, const Rect& reach,
                          std::vector<std::string>& warnings)
{
  RequireWhole(*dataset);
  const Rect& image = ground.Image();
  const Rect size = WholeDataset(*dataset);
  const auto band = std::make_shared<BandMask>(dataset, *dataset->GetRasterBand(1), false);
  if (dataset->GetRasterCount() > 1)
  {
    warnings.push_back(Text("The mask has ", dataset->GetRasterCount(), " bands; only the first is used."));
  }
  if (const float noData = AsStored(DeclaredNoData(*dataset->GetRasterBand(1))).value_or(0); noData > 0)
  {
    warnings.push_back(Text("The mask declares ", noData,
                            " as no-data, so that value marks nothing. If it should, remove the declaration with "
                            "gdal_edit.py -unsetnodata."));
  }

  const PointMapping toMask = MappingBetween(ground, GroundModel(Georeferencing::FromDataset(*dataset), size));
  if (!toMask && !(size == image))
  {
    throw Error("The mask is ", size.width, " x ", size.height, " pixels and the image ", image.width, " x ",
                image.height,
                ", and they are not both georeferenced. Give a mask of the image's size, or georeference both.");
  }
  const std::vector<Point> probes = Lattice(image, 16);
  const auto staysInPlace = [&](Point pixel)
  {
    const Point there = toMask(pixel);
    return std::hypot(there.x - pixel.x, there.y - pixel.y) < 0.25;
  };
  if (!toMask || SharesPixels(*dataset, ground) ||
      (size == image && std::all_of(probes.begin(), probes.end(), staysInPlace)))
  {
    return {band, image};
  }
  const auto isCovered = [&](Point pixel) { return PixelAt(toMask(pixel)).Within(size.Padded(1)).Area() > 0; };
  if (!std::all_of(probes.begin(), probes.end(), isCovered))
  {
    warnings.emplace_back("The mask does not cover the whole image. Beyond its edge it counts as zero.");
  }
  return {std::make_shared<ResampledMask>(band, toMask, reach), reach};
}

std::vector<std::shared_ptr<Mask>> ValidityMasks(const std::shared_ptr<GDALDataset>& dataset, int band)
{
  std::vector<std::shared_ptr<Mask>> masks;
  GDALRasterBand& source = *dataset->GetRasterBand(band + 1);
  if (GDALRasterBand* alpha = AlphaBandOf(*dataset))
  {
    masks.push_back(std::make_shared<BandMask>(dataset, *alpha, true));
  }
  if (masks.empty() || HasMaskBand(source))
  {
    masks.push_back(std::make_shared<BandMask>(dataset, *source.GetMaskBand(), true));
  }
  return masks;
}

} // namespace otb::sar
