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

std::vector<Point> Lattice(const Rect& rect, int intervals)
{
  std::vector<Point> points;
  for (int row = 0; row <= intervals; ++row)
  {
    for (int column = 0; column <= intervals; ++column)
    {
      points.push_back({static_cast<double>(rect.x) + static_cast<double>(rect.width * column) / intervals,
                        static_cast<double>(rect.y) + static_cast<double>(rect.height * row) / intervals});
    }
  }
  return points;
}

OpenedMask OpenMask(const MaskOptions& options, const GroundModel& ground)
{
  const std::string layerMark = "|layername=";
  const std::size_t mark = options.path.find(layerMark);
  const std::string path = options.path.substr(0, mark);
  const std::string layer = mark == std::string::npos ? "" : options.path.substr(mark + layerMark.size());
  const Rect reach = ground.Image().Padded(options.buffer);

  OpenedMask opened;
  MaskSource source;
  std::shared_ptr<GDALDataset> dataset = TryOpen(path, GDAL_OF_VECTOR);
  if (dataset && dataset->GetLayerCount() > 0)
  {
    source = OpenPolygonMask(*dataset, layer, ground, reach, opened.warnings);
  }
  else if (dataset = TryOpen(path, GDAL_OF_RASTER); dataset && dataset->GetRasterCount() > 0)
  {
    source = OpenRasterMask(dataset, ground, reach, opened.warnings);
  }
  else
  {
    throw Error("The mask ", path, " cannot be opened as a raster or as polygons. Check the path given to -mask.");
  }
  opened.files = FilesOf(*dataset);
  opened.files.push_back(path);
  opened.mask = std::make_shared<AdjustedMask>(std::move(source), options);
  return opened;
}

} // namespace otb::sar
