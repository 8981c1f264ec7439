// SPDX-License-Identifier: Apache-2.0
#include "otbSARSceneImageSource.h"

#include "otbSARGdal.h"
#include "otbSARGroundModel.h"

#include <cmath>

namespace otb::sar
{

template <class TImage>
void SceneImageSource<TImage>::SetScene(const SimulatedGrid& grid, Draw draw, unsigned bands)
{
  m_Grid = grid;
  m_Bands = bands;
  SetRegionDrawing(
      [drawRow = std::move(draw)](const auto& pixels, const Threads& threads)
      { threads.ForEachRow(pixels.rect, [&](const Rect& row) { drawRow(row, pixels.At(row.x, row.y)); }); });
}

template <class TImage>
void SceneImageSource<TImage>::SetRegionDrawing(DrawRegion draw)
{
  m_Draw = std::move(draw);
  this->Modified();
}

template <class TImage>
void SceneImageSource<TImage>::GenerateOutputInformation()
{
  const int zone = std::clamp(static_cast<int>(std::floor(m_Grid.longitude / 6)) + 31, 1, 60);
  OGRSpatialReference utm;
  utm.importFromEPSG((m_Grid.latitude >= 0 ? 32600 : 32700) + zone);
  utm.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  const Point centre = Reprojection(LonLatSystem(), utm)({m_Grid.longitude, m_Grid.latitude});

  TImage& image = *this->GetOutput();
  image.SetNumberOfComponentsPerPixel(m_Bands);
  image.SetLargestPossibleRegion(ToRegion(image, {0, 0, m_Grid.width, m_Grid.height}));
  // OTB's origin is the centre of the first pixel.
  const std::array origin{std::round(centre.x) - m_Grid.pixelSize * static_cast<double>(m_Grid.width - 1) / 2,
                          std::round(centre.y) + m_Grid.pixelSize * static_cast<double>(m_Grid.height - 1) / 2};
  image.SetOrigin(origin.data());
  image.SetSignedSpacing(FloatImage::SpacingType(std::array{m_Grid.pixelSize, -m_Grid.pixelSize}.data()));
  image.SetProjectionRef(ToWkt(&utm));
}

template <class TImage>
void SceneImageSource<TImage>::GenerateData()
{
  this->AllocateOutputs();
  m_Draw(BufferOf(*this->GetOutput()), ThreadsOf(*this));
}

template class SceneImageSource<FloatImage>;
template class SceneImageSource<ComplexImage>;
template class SceneImageSource<BandsImage>;

GroundModel GroundOf(const SimulatedGrid& grid)
{
  const auto source = SceneImageSource<FloatImage>::New();
  source->SetScene(grid, {});
  source->UpdateOutputInformation();
  return {Georeferencing::FromImage(*source->GetOutput()), WholeImage(*source->GetOutput())};
}

} // namespace otb::sar
