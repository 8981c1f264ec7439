// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSceneImageSource_h
#define otbSARSceneImageSource_h

#include "otbSARImageAccess.h"
#include "otbSARSceneModel.h"

#include <itkImageSource.h>

#include <optional>

namespace otb::sar
{

/** Streams the amplitudes of a SceneModel, on a north-up UTM grid. */
class SceneImageSource : public itk::ImageSource<FloatImage>
{
public:
  using Self = SceneImageSource;
  using Superclass = itk::ImageSource<FloatImage>;
  using Pointer = itk::SmartPointer<Self>;

  itkNewMacro(Self);
  itkTypeMacro(SceneImageSource, ImageSource);

  void SetSettings(const SceneSettings& settings);

  /** The centre of the scene, in degrees. The UTM zone is the one that holds it. */
  itkSetMacro(Longitude, double);
  itkSetMacro(Latitude, double);

  /** In metres. */
  itkSetMacro(PixelSize, double);

protected:
  SceneImageSource() = default;

  void GenerateOutputInformation() override;
  void GenerateData() override;

private:
  SceneSettings m_Settings;
  SceneModel m_Model{m_Settings};
  double m_Longitude = 3;
  double m_Latitude = 54;
  double m_PixelSize = 10;
};

} // namespace otb::sar

#endif
