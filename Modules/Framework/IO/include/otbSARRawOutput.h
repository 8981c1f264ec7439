// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRawOutput_h
#define otbSARRawOutput_h

#include "otbSARPlane.h"

#include <gdal_priv.h>

#include <filesystem>
#include <optional>

namespace otb::sar
{

/** The pixels of an uncompressed GeoTIFF of one band, which GDAL lays out and we write. So a tile of any shape goes
 * past GDAL's cache. Every member throws Error. */
class RawOutput
{
public:
  /** Takes the place of `dataset`, which has neither pixels nor a no-data value yet, and sets that value. If GDAL does
   * not tell where the pixels lie, as for complex ones, it returns nothing and the dataset stays. Messages give `name`.
   */
  static std::optional<RawOutput> Replace(GDALDatasetUniquePtr& dataset, std::optional<double> noData,
                                          const std::filesystem::path& name);

  /** `part` is its place in the file, and its rows lie `rowBytes` apart in `pixels`. */
  void Write(const Rect& part, const char* pixels, Index rowBytes);
  void Close();

private:
  RawOutput() = default;

  void Check(bool succeeded) const;

  std::filesystem::path m_Name;
  GDALDataset::RawBinaryLayout m_Layout;
  std::unique_ptr<VSILFILE, int (*)(VSILFILE*)> m_File{nullptr, VSIFCloseL};
};

} // namespace otb::sar

#endif
