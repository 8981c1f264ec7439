// SPDX-License-Identifier: Apache-2.0
#include "otbSARDatasetReader.h"

#include "otbSARError.h"

#include <atomic>
#include <numeric>

namespace otb::sar
{

DatasetReader::Handle::Handle(std::shared_ptr<GDALDataset> dataset, std::vector<int> bands, std::vector<float> palette)
  : m_Dataset(std::move(dataset)),
    m_Bands(std::move(bands)),
    m_Palette(std::move(palette)),
    m_IsComplex(GDALDataTypeIsComplex(m_Dataset->GetRasterBand(m_Bands[0])->GetRasterDataType()) != FALSE)
{
}

PlaneView<const float> DatasetReader::Handle::Read(const Rect& rect)
{
  const auto width = static_cast<int>(rect.width);
  const auto height = static_cast<int>(rect.height);
  const auto bands = static_cast<int>(m_Bands.size());
  const Index components = Index{bands} * (m_IsComplex ? 2 : 1);
  const GSpacing pixelBytes = components * GSpacing{sizeof(float)};
  m_Pixels.resize(std::max<std::size_t>(m_Pixels.size(), rect.Area() * components));
  const GdalFailures failures;
  if ((m_Raw && !m_Raw->Read(rect, m_Bands[0] - 1, bands, m_Pixels.data(), m_Bytes)) ||
      (m_Decoded && !m_Decoded->Read(*m_Dataset, rect, m_Pixels.data(), m_Bytes)))
  {
    CPLError(CE_Failure, CPLE_FileIO, "the pixels of row %d or a later one are missing", static_cast<int>(rect.y));
  }
  const CPLErr result =
      m_Raw || m_Decoded
          ? CE_None
          : m_Dataset->RasterIO(GF_Read, static_cast<int>(rect.x), static_cast<int>(rect.y), width, height,
                                m_Pixels.data(), width, height, m_IsComplex ? GDT_CFloat32 : GDT_Float32, bands,
                                m_Bands.data(), pixelBytes, width * pixelBytes, pixelBytes / bands, nullptr);
  if (result != CE_None || failures.Any())
  {
    throw Error("Cannot read ", NameOf(*m_Dataset), " (", failures.First(),
                "). Check that it is a whole image, and replace it if not.");
  }
  if (!m_Palette.empty())
  {
    std::transform(m_Pixels.begin(), m_Pixels.begin() + rect.Area() * components, m_Pixels.begin(),
                   [&](float index)
                   {
                     return index >= 0 && index < static_cast<float>(m_Palette.size())
                                ? m_Palette[static_cast<std::size_t>(index)]
                                : LeftOut;
                   });
  }
  return {m_Pixels.data(), rect, components};
}

DatasetReader::DatasetReader(std::shared_ptr<GDALDataset> dataset, int first, int count, std::vector<float> palette)
{
  std::vector<int> bands(count);
  std::iota(bands.begin(), bands.end(), first + 1);
  m_Handles.emplace_back(std::move(dataset), std::move(bands), std::move(palette));
  m_Handles[0].m_Raw = RawFile::Open(*m_Handles[0].m_Dataset);
}

void DatasetReader::KeepDecodedBlocks()
{
  m_Handles.erase(m_Handles.begin() + 1, m_Handles.end());
  m_Handles[0].m_Decoded = DecodedBlocks::Open(*m_Handles[0].m_Dataset, m_Handles[0].m_Bands);
}

Index DatasetReader::Components() const
{
  return static_cast<Index>(m_Handles[0].m_Bands.size()) * (m_Handles[0].m_IsComplex ? 2 : 1);
}

bool DatasetReader::ReadsWholeRows() const
{
  GDALRasterBand& band = *m_Handles[0].m_Dataset->GetRasterBand(m_Handles[0].m_Bands[0]);
  return !m_Handles[0].m_Raw && FirstBlockOf(band).width == band.GetXSize();
}

void DatasetReader::OpenHandles(Index wanted)
{
  while (static_cast<Index>(m_Handles.size()) < wanted && m_Handles[0].m_Raw)
  {
    m_Handles.push_back(m_Handles[0]);
  }
  const std::shared_ptr<GDALDataset> first = m_Handles[0].m_Dataset;
  // Other formats may decode from the start for each handle, or share state between them.
  const CPLStringList independent(CSLTokenizeString("GTiff ENVI ISCE ROI_PAC"));
  while (static_cast<Index>(m_Handles.size()) < wanted && independent.FindString(first->GetDriverName()) >= 0)
  {
    GDALDatasetUniquePtr dataset = TryOpen(first->GetDescription(), GDAL_OF_RASTER);
    if (!dataset)
    {
      return;
    }
    m_Handles.emplace_back(std::move(dataset), std::vector<int>(m_Handles[0].m_Bands),
                           std::vector<float>(m_Handles[0].m_Palette));
    m_Handles.back().m_Decoded = m_Handles[0].m_Decoded;
  }
}

void DatasetReader::Share(const Rect& rect, const Threads& threads,
                          const std::function<void(Handle&, const std::vector<Rect>&)>& job)
{
  constexpr Index mostHandles = 8;
  constexpr Index pieceValues = 128 << 10;
  OpenHandles(std::min(threads.Count(), mostHandles));
  const Rect block = FirstBlockOf(*m_Handles[0].m_Dataset->GetRasterBand(m_Handles[0].m_Bands[0]));
  // Groups of blocks that are this wide are written in runs that the processor foresees.
  const Index columns = DivideRoundingUp(2048, block.width) * block.width;
  const Index rows = DivideRoundingUp(32, block.height) * block.height;
  const Rect groups = Rect::Between(rect.x / columns, rect.y / rows, DivideRoundingUp(rect.Right(), columns),
                                    DivideRoundingUp(rect.Bottom(), rows));
  // A block always goes to the same handle, whose cache may still hold it. Without that cache, any will do.
  const bool isCached = !m_Handles[0].m_Raw && !m_Handles[0].m_Decoded;
  const auto handles = static_cast<Index>(m_Handles.size());
  const Index shareCount = isCached ? handles : std::min(groups.Area(), 8 * handles);
  std::vector<std::vector<Rect>> shares(shareCount);
  for (Index index = 0; index < groups.Area(); ++index)
  {
    const Rect place = groups.Nth(index);
    const Rect group = Rect{place.x * columns, place.y * rows, columns, rows}.Within(rect);
    const Index height = std::max<Index>(pieceValues / (group.width * Components()), 1);
    std::vector<Rect>& share = shares[isCached ? (place.x + place.y) % handles : index * shareCount / groups.Area()];
    for (Index y = group.y; y < group.Bottom(); y += height)
    {
      share.push_back(Rect{group.x, y, group.width, height}.Within(group));
    }
  }
  std::atomic<Index> next{handles};
  // A small part of a compressed file may take long, since whole blocks are decoded.
  const Threads own = m_Handles[0].m_Raw ? threads.For(rect.Area() * Components()) : threads;
  own.ForEach(std::min(handles, shareCount),
              [&](Index handle)
              {
                for (Index share = handle; share < shareCount; share = next++)
                {
                  job(m_Handles[handle], shares[share]);
                }
              });
}

} // namespace otb::sar
