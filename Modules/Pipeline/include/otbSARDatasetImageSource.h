// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARDatasetImageSource_h
#define otbSARDatasetImageSource_h

#include "otbSARGdal.h"
#include "otbSARImageAccess.h"

#include <itkImageSource.h>

#include <memory>
#include <vector>

namespace otb::sar
{

/** Reads some bands of a GDAL dataset as floats, straight into its output and on several threads where the format
 * allows. OTB's reader takes all bands, converts them in a second pass, and uses one thread. */
class DatasetImageSource : public itk::ImageSource<BandsImage>
{
public:
  using Self = DatasetImageSource;
  using Superclass = itk::ImageSource<BandsImage>;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(DatasetImageSource, ImageSource);

  /** Reads `count` bands from `first`, which counts from 0. The output takes its geometry and metadata from `model`,
   * whose pixels are not read. */
  void SetDataset(std::shared_ptr<GDALDataset> dataset, int first, int count, const BandsImage& model);

protected:
  DatasetImageSource() = default;

  void GenerateOutputInformation() override;
  /** Throws Error if the file cannot be read. */
  void GenerateData() override;

private:
  bool IsComplex() const;
  void OpenHandles();
  void Read(GDALDataset& dataset, const Rect& part, const PlaneView<float>& pixels);

  /** One for each thread, since a dataset serves one at a time. */
  std::vector<std::shared_ptr<GDALDataset>> m_Handles;
  std::vector<int> m_Bands;
  BandsImage::ConstPointer m_Model;
};

} // namespace otb::sar

#endif
