// SPDX-License-Identifier: Apache-2.0
#include "otbSARSceneImageSource.h"

#include "otbSARGdal.h"
#include "otbSARGroundModel.h"

#include <cmath>

namespace otb::sar
{

void SceneImageSource::SetSettings(const SceneSettings& settings)
{
  m_Model = SceneModel(settings);
  m_Settings = settings;
  Modified();
}

void SceneImageSource::GenerateOutputInformation()
{
  const int zone = std::clamp(static_cast<int>(std::floor(m_Longitude / 6)) + 31, 1, 60);
  OGRSpatialReference utm;
  utm.importFromEPSG((m_Latitude >= 0 ? 32600 : 32700) + zone);
  utm.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  const Point centre = Reprojection(LonLatSystem(), utm)({m_Longitude, m_Latitude});

  FloatImage& image = *GetOutput();
  image.SetLargestPossibleRegion(ToRegion(image, {0, 0, m_Settings.width, m_Settings.height}));
  // OTB's origin is the centre of the first pixel.
  const std::array origin{std::round(centre.x) - m_PixelSize * static_cast<double>(m_Settings.width - 1) / 2,
                          std::round(centre.y) + m_PixelSize * static_cast<double>(m_Settings.height - 1) / 2};
  image.SetOrigin(origin.data());
  image.SetSignedSpacing(FloatImage::SpacingType(std::array{m_PixelSize, -m_PixelSize}.data()));
  image.SetProjectionRef(ToWkt(&utm));
}

void SceneImageSource::GenerateData()
{
  AllocateOutputs();
  const PlaneView<float> amplitude = BufferOf(*GetOutput());
  ThreadsOf(*this).ForEachRow(amplitude.rect,
                              [&](const Rect& row) { m_Model.DrawAmplitudes(row, amplitude.At(row.x, row.y)); });
}

} // namespace otb::sar
