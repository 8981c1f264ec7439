// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRasterWriter_h
#define otbSARRasterWriter_h

#include "otbSARFindings.h"
#include "otbSARGeoreferencing.h"
#include "otbSARImageAccess.h"
#include "otbSARImagingRecord.h"
#include "otbSARRasterRequest.h"
#include "otbSARRawOutput.h"

#include <cstdint>
#include <future>
#include <optional>

namespace otb::sar
{

/** Writes a raster, tile by tile. OTB's writer would not notice a full disk, and drops rotations and RPCs.
 *
 * Formats other than plain GeoTIFF are copied from a GeoTIFF at the end, since some cannot be written in parts. Every
 * member throws Error. */
class RasterWriter
{
public:
  /** Writes to `path`, not to the request's. */
  RasterWriter(RasterRequest request, std::filesystem::path path, GDALDataType type, int bands,
               std::optional<double> noData, const Georeferencing& georeferencing);
  ~RasterWriter();
  RasterWriter(const RasterWriter&) = delete;
  RasterWriter& operator=(const RasterWriter&) = delete;

  const RasterRequest& Request() const
  {
    return m_Request;
  }

  /** Writes the part of `tile` that lies in the request's box, from the buffer of one of this module's images. Bands
   * count from 0. */
  void Write(const AnyImage& image, const Rect& tile, int firstBand = 0);
  /** As Write, but on a thread of its own if the pixels go straight to the file. The image's pixels must then stay as
   * they are until Wait has returned. A later call throws the failure. */
  void WriteBehind(const AnyImage& image, const Rect& tile);
  void Wait() const;
  /** Names every band. As Record, it must come before the pixels. */
  void Label(const char* name);
  void Record(const ImagingRecord& record);

  /** Whether narrow tiles are likely to wait in GDAL's cache for the rest of their rows. */
  bool WaitsForRows() const
  {
    return !m_MayWriteRaw && !m_Raw;
  }

  /** Frees the memory of the rows written so far. */
  void Flush();

  /** Warns if the format has changed the pixels. */
  Findings Close();

private:
  /** At the first pixels, which have this type. */
  void ChooseWay(GDALDataType type);
  void FinishWriting();
  void WriteNow(const AnyImage& image, const Rect& tile, int firstBand);
  /** With the no-data value of the request. */
  template <class T>
  void WritePixels(GDALDataType type, const PlaneView<const T>& pixels, const Rect& tile, int firstBand);
  template <class T>
  void WriteAs(GDALDataType type, const PlaneView<const T>& pixels, const Rect& tile, int firstBand);
  void Check(const GdalFailures& failures, bool succeeded = true) const;

  RasterRequest m_Request;
  std::filesystem::path m_Path;
  std::filesystem::path m_TiffPath;
  GDALDatasetUniquePtr m_Dataset;
  /** What the request's no-data value replaces, if it has one. */
  std::optional<double> m_OwnNoData;
  /** Until the first pixels come, whether they may go straight to the file, and the no-data value that waits for that.
   */
  bool m_MayWriteRaw = false;
  std::optional<double> m_NoDataToSet;
  /** If set, it has taken the place of the dataset. */
  std::optional<RawOutput> m_Raw;
  std::future<void> m_Writing;
};

} // namespace otb::sar

#endif
