// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSceneImageSource_h
#define otbSARSceneImageSource_h

#include "otbSARGroundModel.h"
#include "otbSARImageAccess.h"

#include <itkImageSource.h>

#include <functional>

namespace otb::sar
{

/** A north-up UTM grid, in the zone of its centre. */
struct SimulatedGrid
{
  Index width = 1024;
  Index height = 1024;
  /** The place of the centre, in degrees. */
  double longitude = 3;
  double latitude = 54;
  /** In metres. */
  double pixelSize = 10;
};

GroundModel GroundOf(const SimulatedGrid& grid);

/** Streams what a model draws. TImage is FloatImage, ComplexImage or BandsImage. */
template <class TImage>
class SceneImageSource : public itk::ImageSource<TImage>
{
public:
  using Self = SceneImageSource;
  using Superclass = itk::ImageSource<TImage>;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(SceneImageSource, ImageSource);

  using Draw = std::function<void(const Rect& row, typename TImage::InternalPixelType* pixels)>;

  /** `draw` is called from several threads. */
  void SetScene(const SimulatedGrid& grid, Draw draw, unsigned bands = 1);

  /** For a model that draws whole regions, and shares them out itself. It replaces `draw`. */
  using DrawRegion = std::function<void(const PlaneView<typename TImage::InternalPixelType>&, const Threads&)>;
  void SetRegionDrawing(DrawRegion draw);

protected:
  SceneImageSource() = default;

  void GenerateOutputInformation() override;
  void GenerateData() override;

private:
  SimulatedGrid m_Grid;
  DrawRegion m_Draw;
  unsigned m_Bands = 1;
};

extern template class SceneImageSource<FloatImage>;
extern template class SceneImageSource<ComplexImage>;
extern template class SceneImageSource<BandsImage>;

} // namespace otb::sar

#endif
