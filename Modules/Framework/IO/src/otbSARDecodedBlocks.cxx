// SPDX-License-Identifier: Apache-2.0
#include "otbSARDecodedBlocks.h"

#include "otbSARGdal.h"
#include "otbSARRawFile.h"

namespace otb::sar
{

std::shared_ptr<DecodedBlocks> DecodedBlocks::Open(GDALDataset& dataset, const std::vector<int>& bands)
{
  const char* codec = dataset.GetMetadataItem("COMPRESSION", "IMAGE_STRUCTURE");
  if (!EQUAL(dataset.GetDriverName(), "GTiff") || codec == nullptr || EQUAL(codec, "ZSTD") || EQUAL(codec, "PACKBITS"))
  {
    return nullptr;
  }
  constexpr Index largestBlock = 16 << 20;
  auto blocks = std::make_shared<DecodedBlocks>(dataset, bands);
  const Index bytes = static_cast<Index>(blocks->m_IsStored.size()) * blocks->BlockBytes();
  if (bytes > GDALGetCacheMax64() / 2 && blocks->BlockBytes() <= largestBlock)
  {
    // The outputs may need the same disk, and they matter more.
    blocks->m_File = ScratchFile::Open(bytes, 0.125);
  }
  return blocks->m_File ? blocks : nullptr;
}

DecodedBlocks::DecodedBlocks(GDALDataset& dataset, std::vector<int> bands)
  : m_Bands(std::move(bands)),
    m_Type(dataset.GetRasterBand(m_Bands[0])->GetRasterDataType()),
    m_PixelBytes(GDALGetDataTypeSizeBytes(m_Type) * static_cast<Index>(m_Bands.size())),
    m_Image(WholeDataset(dataset)),
    m_Block(FirstBlockOf(*dataset.GetRasterBand(m_Bands[0]))),
    m_BlocksAcross(DivideRoundingUp(m_Image.width, m_Block.width)),
    m_IsStored(m_BlocksAcross * DivideRoundingUp(m_Image.height, m_Block.height))
{
}

Index DecodedBlocks::BlockBytes() const
{
  return m_Block.Area() * m_PixelBytes;
}

bool DecodedBlocks::Decode(GDALDataset& dataset, Index column, Index row, char* bytes)
{
  const Rect part = m_Block.Moved(column * m_Block.width, row * m_Block.height).Within(m_Image);
  const auto width = static_cast<int>(part.width);
  const auto height = static_cast<int>(part.height);
  const CPLErr result =
      dataset.RasterIO(GF_Read, static_cast<int>(part.x), static_cast<int>(part.y), width, height, bytes, width, height,
                       m_Type, static_cast<int>(m_Bands.size()), m_Bands.data(), m_PixelBytes,
                       m_Block.width * m_PixelBytes, GDALGetDataTypeSizeBytes(m_Type), nullptr);
  if (result != CE_None)
  {
    return false;
  }
  if (const Index index = row * m_BlocksAcross + column;
      WriteFully(m_File->Descriptor(), index * BlockBytes(), bytes, BlockBytes()))
  {
    m_IsStored[index] = true;
    for (const int band : m_Bands)
    {
      dataset.GetRasterBand(band)->FlushBlock(static_cast<int>(column), static_cast<int>(row));
    }
  }
  return true;
}

bool DecodedBlocks::Read(GDALDataset& dataset, const Rect& rect, float* pixels, std::vector<char>& scratch)
{
  scratch.resize(BlockBytes());
  const auto bands = static_cast<Index>(m_Bands.size());
  const PlaneView<float> output{pixels, rect, bands * (GDALDataTypeIsComplex(m_Type) != FALSE ? 2 : 1)};
  const Rect places =
      Rect::Between(rect.x / m_Block.width, rect.y / m_Block.height, DivideRoundingUp(rect.Right(), m_Block.width),
                    DivideRoundingUp(rect.Bottom(), m_Block.height));
  for (Index index = 0; index < places.Area(); ++index)
  {
    const Rect place = places.Nth(index);
    const PlaneView<char> block{scratch.data(), m_Block.Moved(place.x * m_Block.width, place.y * m_Block.height),
                                m_PixelBytes};
    const Rect part = block.rect.Within(rect);
    const Index number = place.y * m_BlocksAcross + place.x;
    char* first = block.At(part.x, part.y);
    if (m_IsStored[number] ? !ReadFully(m_File->Descriptor(), number * BlockBytes() + (first - block.data), first,
                                        block.At(part.Right(), part.Bottom() - 1) - first)
                           : !Decode(dataset, place.x, place.y, block.data))
    {
      return false;
    }
    for (Index y = part.y; y < part.Bottom(); ++y)
    {
      ToFloats(block.At(part.x, y), m_Type, part.width * bands, output.At(part.x, y));
    }
  }
  return true;
}

} // namespace otb::sar
