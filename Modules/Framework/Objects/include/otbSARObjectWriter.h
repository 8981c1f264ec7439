// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARObjectWriter_h
#define otbSARObjectWriter_h

#include "otbSARBlob.h"
#include "otbSARLayers.h"
#include "otbSARMeasurement.h"

#include <filesystem>
#include <string>
#include <vector>

namespace otb::sar
{

/** What stands for an object in a layer. An outline brings the field `area`, in the square of `unit`. */
enum class Geometry
{
  Box,
  Outline
};

/** The shortest decimal that gives this float back, as a double. */
double AsWritten(float value);

/** Measures objects and writes them one by one, in the format that the file's extension names.
 *
 * Fields: id, col, row, area_px, the caller's own, length, width, heading, unit; and lon, lat if the image is placed.
 * GeoJSON, KML, CSV and images without a map use WGS 84; the other formats keep the image's CRS. */
class ObjectWriter
{
public:
  struct Format
  {
    /** Empty for a format that is known through GDAL alone. */
    const char* extension;
    const char* driver;
    bool keepsCrs;
    /** GDAL's text drivers ignore failed writes, so their files are read back. Each object leaves one line with this
     * mark, and the last line has the other. */
    const char* objectMark = nullptr;
    const char* endMark = nullptr;
    std::vector<std::string> layerOptions{};
  };

  /** Whether the format holds several layers, so that the others in an existing file must be kept. */
  static bool HoldsLayers(const std::filesystem::path& path);

  /** The layer is named after the file. A GeoPackage that exists keeps its other layers. Throws Error if the format is
   * unknown or cannot hold objects from this image. */
  ObjectWriter(std::filesystem::path path, GroundModel ground, std::vector<ObjectField> ownFields,
               Geometry geometry = Geometry::Box);
  ~ObjectWriter();
  ObjectWriter(const ObjectWriter&) = delete;
  ObjectWriter& operator=(const ObjectWriter&) = delete;

  /** All throw Error. */
  void Write(const Blob& blob, const std::vector<FieldValue>& ownValues);
  /** An object of the image that `ground` places, which may be another swath of the writer's product. */
  void Write(const Measurement& object, Index area, const std::vector<FieldValue>& ownValues,
             const GroundModel& ground);
  void Close();

private:
  [[noreturn]] void Fail(const std::string& cause) const;
  void CreateLayer();
  /** `shape` lies on the image. */
  void WriteFeature(const Measurement& object, Index area, std::unique_ptr<OGRMultiPolygon> shape,
                    const std::vector<FieldValue>& ownValues, const GroundModel& ground);
  bool IsWhole() const;

  std::filesystem::path m_Path;
  GroundModel m_Ground;
  std::vector<ObjectField> m_OwnFields;
  Geometry m_Geometry;
  Format m_Format;
  bool m_InLonLat;
  GDALDatasetUniquePtr m_Dataset;
  OGRLayer* m_Layer = nullptr;
  Index m_Count = 0;
  /** What the shapes take in a Shapefile. */
  std::uintmax_t m_ShapeBytes = 0;
};

} // namespace otb::sar

#endif
