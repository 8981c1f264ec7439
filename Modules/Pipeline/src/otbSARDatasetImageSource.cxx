// SPDX-License-Identifier: Apache-2.0
#include "otbSARDatasetImageSource.h"

#include "otbSARError.h"

#include <numeric>

namespace otb::sar
{

void DatasetImageSource::SetDataset(std::shared_ptr<GDALDataset> dataset, int first, int count, const BandsImage& model)
{
  m_Handles = {std::move(dataset)};
  m_Bands.resize(count);
  std::iota(m_Bands.begin(), m_Bands.end(), first + 1);
  m_Model = &model;
  Modified();
}

bool DatasetImageSource::IsComplex() const
{
  return GDALDataTypeIsComplex(m_Handles[0]->GetRasterBand(m_Bands[0])->GetRasterDataType()) != FALSE;
}

void DatasetImageSource::GenerateOutputInformation()
{
  BandsImage& output = *GetOutput();
  output.CopyInformation(m_Model);
  output.SetNumberOfComponentsPerPixel(m_Bands.size() * (IsComplex() ? 2 : 1));
  DeclareBands(output, m_Bands.size(), LeftOut);
}

void DatasetImageSource::OpenHandles()
{
  constexpr std::size_t mostHandles = 8;
  // Other formats may decode from the start for each handle, or share state between them.
  const CPLStringList independent(CSLTokenizeString("GTiff ENVI ISCE ROI_PAC"));
  while (independent.FindString(m_Handles[0]->GetDriverName()) >= 0 &&
         m_Handles.size() < std::min<std::size_t>(GetNumberOfThreads(), mostHandles))
  {
    GDALDatasetUniquePtr handle = TryOpen(m_Handles[0]->GetDescription(), GDAL_OF_RASTER);
    if (!handle)
    {
      return;
    }
    m_Handles.emplace_back(std::move(handle));
  }
}

void DatasetImageSource::Read(GDALDataset& dataset, const Rect& part, const PlaneView<float>& pixels)
{
  const auto width = static_cast<int>(part.width);
  const auto height = static_cast<int>(part.height);
  const GSpacing pixelBytes = pixels.components * GSpacing{sizeof(float)};
  const auto bands = static_cast<int>(m_Bands.size());
  const GdalFailures failures;
  const CPLErr result =
      dataset.RasterIO(GF_Read, static_cast<int>(part.x), static_cast<int>(part.y), width, height,
                       pixels.At(part.x, part.y), width, height, IsComplex() ? GDT_CFloat32 : GDT_Float32, bands,
                       m_Bands.data(), pixelBytes, pixels.rect.width * pixelBytes, pixelBytes / bands, nullptr);
  if (result != CE_None || failures.Any())
  {
    throw Error("Cannot read ", dataset.GetDescription(), " (", failures.First(),
                "). Check that it is a whole image, and replace it if not.");
  }
}

void DatasetImageSource::GenerateData()
{
  AllocateOutputs();
  OpenHandles();
  const PlaneView<float> pixels = BufferOf(*GetOutput());
  const auto handles = static_cast<Index>(m_Handles.size());
  if (handles == 1)
  {
    Read(*m_Handles[0], pixels.rect, pixels);
    return;
  }
  // Each block of the file always goes to the same handle, whose cache may still hold it.
  int blockWidth = 0;
  int blockHeight = 0;
  m_Handles[0]->GetRasterBand(m_Bands[0])->GetBlockSize(&blockWidth, &blockHeight);
  const Index rows = DivideRoundingUp(16, blockHeight) * blockHeight;
  const Rect& all = pixels.rect;
  const Rect groups = Rect::Between(all.x / blockWidth, all.y / rows, DivideRoundingUp(all.Right(), blockWidth),
                                    DivideRoundingUp(all.Bottom(), rows));
  ThreadsOf(*this).ForEach(
      handles,
      [&](Index handle)
      {
        for (Index index = 0; index < groups.Area(); ++index)
        {
          if (const Rect group = groups.Nth(index); (group.x + group.y) % handles == handle)
          {
            Read(*m_Handles[handle], Rect{group.x * blockWidth, group.y * rows, blockWidth, rows}.Within(all), pixels);
          }
        }
      });
}

} // namespace otb::sar
