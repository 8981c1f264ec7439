// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARDecodedBlocks_h
#define otbSARDecodedBlocks_h

#include "otbSARPlane.h"
#include "otbSARScratchFile.h"

#include <gdal_priv.h>

#include <atomic>
#include <vector>

namespace otb::sar
{

/** Keeps the blocks of a compressed GeoTIFF in a scratch file, so that each is decoded once. The sample for a fit
 * touches nearly every strip of a scene, and GDAL's cache holds few of them. Several threads may read at a time. */
class DecodedBlocks
{
public:
  /** Null if GDAL's cache will do, if to decode is quicker than to store, or if there is no room. Bands count from 1.
   */
  static std::shared_ptr<DecodedBlocks> Open(GDALDataset& dataset, const std::vector<int>& bands);

  DecodedBlocks(GDALDataset& dataset, std::vector<int> bands);

  /** Reads the bands as interleaved floats. `dataset` is this thread's own. Returns false if either file fails. */
  bool Read(GDALDataset& dataset, const Rect& rect, float* pixels, std::vector<char>& scratch);

private:
  /** Leaves the block in `bytes`, and in the scratch file if that can be written. */
  bool Decode(GDALDataset& dataset, Index column, Index row, char* bytes);
  Index BlockBytes() const;

  std::vector<int> m_Bands;
  GDALDataType m_Type;
  Index m_PixelBytes;
  Rect m_Image;
  /** The first block. */
  Rect m_Block;
  Index m_BlocksAcross;
  std::vector<std::atomic<bool>> m_IsStored;
  std::shared_ptr<ScratchFile> m_File;
};

} // namespace otb::sar

#endif
