// SPDX-License-Identifier: Apache-2.0
#include "otbSARMask.h"

#include "otbSARError.h"
#include "otbSARGdal.h"
#include "otbSARMaskSources.h"
#include "otbSARMorphology.h"

namespace otb::sar
{
namespace
{

void MarkRectangles(const std::vector<Rect>& rectangles, const PlaneView<std::uint8_t>& flags)
{
  for (const Rect& rectangle : rectangles)
  {
    const Rect part = rectangle.Within(flags.rect);
    for (Index y = part.y; y < part.Bottom() && part.width > 0; ++y)
    {
      std::fill_n(flags.At(part.x, y), part.width, 1);
    }
  }
}

class RectanglesMask : public Mask
{
public:
  explicit RectanglesMask(std::vector<Rect> rectangles) : m_Rectangles(std::move(rectangles))
  {
  }

  void Draw(const PlaneView<std::uint8_t>& flags) override
  {
    std::fill_n(flags.data, flags.rect.Area(), 0);
    MarkRectangles(m_Rectangles, flags);
  }

private:
  std::vector<Rect> m_Rectangles;
};

/** Draws a mask in ground rows on each burst that shows them. */
class BurstMask : public Mask
{
public:
  BurstMask(std::shared_ptr<Mask> onGround, Bursts bursts)
    : m_OnGround(std::move(onGround)), m_Bursts(std::move(bursts))
  {
  }

  void Draw(const PlaneView<std::uint8_t>& flags) override
  {
    for (const auto& [part, shift] : m_Bursts.Split(flags.rect))
    {
      m_OnGround->Draw({flags.At(part.x, part.y), part.Moved(0, -shift)});
    }
  }

private:
  std::shared_ptr<Mask> m_OnGround;
  Bursts m_Bursts;
};

class AdjustedMask : public Mask
{
public:
  AdjustedMask(MaskSource source, const MaskOptions& options)
    : m_Source(std::move(source)), m_Invert(options.invert), m_Buffer(options.buffer)
  {
  }

  void Draw(const PlaneView<std::uint8_t>& flags) override
  {
    m_Padded.Reset(flags.rect.Padded(m_Buffer).Within(m_Source.extent));
    m_Source.mask->Draw(m_Padded);
    if (m_Invert)
    {
      std::transform(m_Padded.data, m_Padded.data + m_Padded.rect.Area(), m_Padded.data,
                     [](std::uint8_t flag) { return flag == 0; });
    }
    if (m_Buffer > 0)
    {
      MarkRectangles(m_Invert ? m_Source.thinHoles : m_Source.thinPolygons, m_Padded);
      GrowByDisc(m_Padded, m_Buffer);
    }
    CopyPixels(m_Padded, flags, flags.rect);
  }

private:
  MaskSource m_Source;
  bool m_Invert;
  Index m_Buffer;
  Plane<std::uint8_t> m_Padded;
};

} // namespace

OpenedMask OpenMask(const MaskOptions& options, const GroundModel& ground)
{
  const auto [path, layer] = FileAndLayerOf(options.path);
  std::shared_ptr<GDALDataset> dataset = TryOpen(path, GDAL_OF_VECTOR);
  const bool hasPolygons = dataset && dataset->GetLayerCount() > 0;
  dataset = hasPolygons ? dataset : TryOpen(path, GDAL_OF_RASTER);
  if (!hasPolygons && (!dataset || dataset->GetRasterCount() == 0))
  {
    throw Error("The mask ", path, " cannot be opened as a raster or as polygons. Check the path given to -mask.");
  }
  // What lies on the ground shows in both bursts of an overlap.
  const bool isRepeated =
      ground.IsPlaced() && ground.GetBursts().All().size() > 1 &&
      (hasPolygons || (Georeferencing::FromDataset(*dataset).HasGround() && !SharesPixels(*dataset, ground)));
  const GroundModel canvas = isRepeated ? ground.Deburst() : ground;
  const Rect reach = canvas.Image().Padded(options.buffer);

  OpenedMask opened;
  MaskSource source = hasPolygons ? OpenPolygonMask(*dataset, layer, canvas, reach, opened.warnings)
                                  : OpenRasterMask(dataset, canvas, reach, opened.warnings);
  opened.files = FilesOf(*dataset);
  opened.files.push_back(path);
  opened.mask = std::make_shared<AdjustedMask>(std::move(source), options);
  if (isRepeated)
  {
    opened.mask = std::make_shared<BurstMask>(opened.mask, ground.GetBursts());
  }
  return opened;
}

std::shared_ptr<Mask> MaskOfRectangles(std::vector<Rect> rectangles)
{
  return std::make_shared<RectanglesMask>(std::move(rectangles));
}

} // namespace otb::sar
