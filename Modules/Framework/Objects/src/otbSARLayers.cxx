// SPDX-License-Identifier: Apache-2.0
#include "otbSARLayers.h"

#include <ogrsf_frmts.h>

#include <cmath>

namespace otb::sar
{
namespace
{

bool HasLongIntegers(GDALDataset& dataset)
{
  const char* types = dataset.GetDriver()->GetMetadataItem(GDAL_DMD_CREATIONFIELDDATATYPES);
  return types == nullptr || std::strstr(types, "Integer64") != nullptr;
}

} // namespace

double Rounded(double value, int decimals)
{
  const double scale = std::pow(10.0, decimals);
  return std::round(value * scale) / scale;
}

void SetOwnField(OGRFeature& feature, const ObjectField& field, const FieldValue& value)
{
  if (const auto* words = std::get_if<std::string>(&value))
  {
    feature.SetField(field.name.c_str(), words->c_str());
  }
  else if (const double number = std::get<double>(value); !std::isnan(number))
  {
    feature.SetField(field.name.c_str(), field.decimals ? Rounded(number, *field.decimals) : number);
  }
}

GDALDatasetUniquePtr OpenForLayers(const std::filesystem::path& path, const char* driver, const GdalFailures& failures)
{
  GDALAllRegister();
  if (EQUAL(driver, "GPKG") && std::filesystem::exists(path) && std::filesystem::file_size(path) > 0)
  {
    const std::array<const char*, 2> drivers{driver, nullptr};
    GDALDatasetUniquePtr older(
        GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR | GDAL_OF_RASTER | GDAL_OF_UPDATE, drivers.data()));
    if (older || failures.Any())
    {
      return older;
    }
  }
  std::filesystem::remove(path);
  return GDALDatasetUniquePtr(
      GetGDALDriverManager()->GetDriverByName(driver)->Create(path.c_str(), 0, 0, 0, GDT_Unknown, nullptr));
}

OGRLayer* AddLayer(GDALDataset& dataset, const LayerLayout& layout, const GroundModel& ground)
{
  const std::string& crs = ground.Source().crs;
  // Drivers may keep a reference.
  const std::shared_ptr<OGRSpatialReference> system(layout.inLonLat ? LonLatSystem().Clone() : FromWkt(crs).Clone(),
                                                    [](OGRSpatialReference* held) { held->Release(); });
  if (!layout.inLonLat && crs.empty() && EQUAL(dataset.GetDriverName(), "GPKG"))
  {
    system->SetLocalCS("Undefined Cartesian SRS"); // Given none, the driver would claim degrees.
  }
  CPLStringList options = ToStringList(layout.options);
  OGRLayer* layer = dataset.CreateLayer(layout.name.c_str(), system->IsEmpty() ? nullptr : system.get(),
                                        layout.geometry, options.List());
  for (std::size_t index = 0; layer != nullptr && index < layout.fields.size(); ++index)
  {
    using Type = ObjectField::Type;
    const ObjectField& each = layout.fields[index];
    const OGRFieldType whole = HasLongIntegers(dataset) ? OFTInteger64 : OFTInteger;
    OGRFieldDefn field(each.name.c_str(),
                       each.type == Type::Whole ? whole : (each.type == Type::Words ? OFTString : OFTReal));
    layer->CreateField(&field);
  }
  return layer;
}

} // namespace otb::sar
