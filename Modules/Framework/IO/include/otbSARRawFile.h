// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRawFile_h
#define otbSARRawFile_h

#include "otbSARPlane.h"

#include <gdal_priv.h>

#include <memory>
#include <vector>

namespace otb::sar
{

/** Converts `count` values that lie side by side. A complex one gives two floats. */
void ToFloats(const char* stored, GDALDataType type, Index count, float* values);

/** An uncompressed raster in a local file, which GDAL has laid out for us. GDAL's own reading takes three system calls
 * for a piece of a row, where one will do, and one thread for a dataset. */
class RawFile
{
public:
  /** Null unless the pixels lie evenly in one file, in this machine's byte order. */
  static std::shared_ptr<const RawFile> Open(GDALDataset& dataset);

  RawFile(int descriptor, GDALDataset::RawBinaryLayout layout, Index width);
  ~RawFile();
  RawFile(const RawFile&) = delete;
  RawFile& operator=(const RawFile&) = delete;

  /** Reads `count` bands from `first`, which counts from 0, as interleaved floats. Returns false if the file fails. */
  bool Read(const Rect& rect, int first, int count, float* pixels, std::vector<char>& scratch) const;

private:
  bool ReadRows(const Rect& rect, Index start, Index rowBytes, char* bytes) const;

  int m_Descriptor;
  GDALDataset::RawBinaryLayout m_Layout;
  Index m_Width;
};

} // namespace otb::sar

#endif
