// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARLayers_h
#define otbSARLayers_h

#include "otbSARGdal.h"
#include "otbSARGroundModel.h"

#include <filesystem>
#include <variant>

class OGRLayer;

namespace otb::sar
{

struct ObjectField
{
  enum class Type
  {
    Real,
    Whole,
    Words
  };

  /** At most 10 characters, for Shapefiles. */
  std::string name;
  Type type = Type::Real;
  /** A real is rounded to this many, since more would be noise and would make the text formats differ from the others.
   */
  std::optional<int> decimals = std::nullopt;
};

/** NaN leaves a field empty. */
using FieldValue = std::variant<double, std::string>;

double Rounded(double value, int decimals);
void SetOwnField(OGRFeature& feature, const ObjectField& field, const FieldValue& value);

/** A GeoPackage that exists keeps its layers, and any other file is replaced. Null on failure, which GDAL reports. */
GDALDatasetUniquePtr OpenForLayers(const std::filesystem::path& path, const char* driver, const GdalFailures& failures);

struct LayerLayout
{
  std::string name;
  OGRwkbGeometryType geometry;
  std::vector<ObjectField> fields;
  std::vector<std::string> options;
  /** The layer is in WGS 84, and not in the coordinates of the image's geotransform. */
  bool inLonLat;
};

/** Null on failure, which GDAL reports. */
OGRLayer* AddLayer(GDALDataset& dataset, const LayerLayout& layout, const GroundModel& ground);

} // namespace otb::sar

#endif
