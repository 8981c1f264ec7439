// SPDX-License-Identifier: Apache-2.0
#include "otbSARRasterFormats.h"

#include "otbSARError.h"
#include "otbSARGeoreferencing.h"

#include <boost/algorithm/string.hpp>

#include <fstream>
#include <map>

namespace otb::sar
{
namespace
{

/** GDAL describes an ENVI image by the path that it was written to, which is a temporary one. */
bool ForgetFolder(const std::filesystem::path& header)
{
  std::string text = Text(std::ifstream(header, std::ios::binary).rdbuf());
  boost::erase_first(text, header.parent_path().string() + "/");
  return !text.empty() && (std::ofstream(header, std::ios::binary) << text << std::flush).good();
}

CPLStringList OptionsOf(const RasterRequest& request, GDALDataType type)
{
  // No loss; and in overviews no mean, which would be no value of a mask.
  static const std::multimap<std::string, std::pair<const char*, const char*>> defaults{
      {"COG", {"RESAMPLING", "NEAREST"}},  {"COG", {"BIGTIFF", "IF_SAFER"}}, {"JP2OpenJPEG", {"REVERSIBLE", "YES"}},
      {"JP2OpenJPEG", {"QUALITY", "100"}}, {"JPEG", {"QUALITY", "100"}},     {"WEBP", {"LOSSLESS", "YES"}}};
  CPLStringList options = ToStringList(request.creationOptions);
  for (const auto& [driver, option] : defaults)
  {
    if (driver == request.driver && options.FetchNameValue(option.first) == nullptr)
    {
      options.SetNameValue(option.first, option.second);
    }
  }
  if (request.driver == "GPKG" && type == GDT_Byte)
  {
    options.SetNameValue("TILE_FORMAT", options.FetchNameValueDef("TILE_FORMAT", "PNG"));
  }
  return options;
}

/** How many pixels differ. A format may have a no-data value of its own. Nothing if the copy cannot be read. */
std::optional<Index> CountChanged(GDALRasterBand& original, GDALRasterBand& copy)
{
  const int width = original.GetXSize();
  const std::array bands{&original, &copy};
  const std::array noData{DeclaredNoData(original), DeclaredNoData(copy)};
  std::array rows{std::vector<ComplexPixel>(width), std::vector<ComplexPixel>(width)};
  const auto isLeftOut = [&](int side, int x)
  { return std::isnan(rows[side][x].real()) || rows[side][x].real() == AsStored(noData[side]); };
  Index changed = 0;
  for (int y = 0; y < original.GetYSize(); ++y)
  {
    for (const int side : {0, 1})
    {
      if (bands[side]->RasterIO(GF_Read, 0, y, width, 1, rows[side].data(), width, 1, GDT_CFloat32, 0, 0, nullptr) !=
          CE_None)
      {
        return std::nullopt;
      }
    }
    for (int x = 0; x < width; ++x)
    {
      changed += rows[0][x] == rows[1][x] || (isLeftOut(0, x) && isLeftOut(1, x)) ? 0 : 1;
    }
  }
  return changed;
}

/** Whether the corners lie where they did, to a hundredth of a pixel. Many formats have no rotation, or no CRS. */
bool KeepsPlace(GDALDataset& original, GDALDataset& copy)
{
  Geotransform before;
  Geotransform after;
  if (original.GetGeoTransform(before.coefficients.data()) != CE_None || before.IsIdentity())
  {
    return copy.GetGCPCount() >= original.GetGCPCount() &&
           (original.GetMetadata("RPC") == nullptr || copy.GetMetadata("RPC") != nullptr);
  }
  const OGRSpatialReference* system = original.GetSpatialRef();
  if (copy.GetGeoTransform(after.coefficients.data()) != CE_None ||
      (system != nullptr && copy.GetSpatialRef() == nullptr))
  {
    return false;
  }
  const OGRSpatialReference from = FromWkt(ToWkt(copy.GetSpatialRef()));
  const OGRSpatialReference to = FromWkt(ToWkt(system));
  const std::unique_ptr<OGRCoordinateTransformation> back(
      to.IsEmpty() || to.IsSame(&from) != FALSE ? nullptr : OGRCreateCoordinateTransformation(&from, &to));
  const std::vector<Point> corners = Lattice(WholeDataset(original), 1);
  return std::all_of(corners.begin(), corners.end(),
                     [&](Point corner)
                     {
                       Point place = after(corner);
                       const bool isKnown = !back || back->Transform(1, &place.x, &place.y) != FALSE;
                       const Point pixel = before.Inverse()(place);
                       return isKnown && std::hypot(pixel.x - corner.x, pixel.y - corner.y) < 0.01;
                     });
}

/** Many drivers drop a failed write, or change the pixels, in silence. */
Findings ReadBack(GDALDataset& original, const std::filesystem::path& path, const std::string& driver)
{
  const GdalFailures failures;
  const GDALDatasetUniquePtr copy = TryOpen(path, GDAL_OF_RASTER);
  const std::string start = Text("The format ", driver, " of ", path.filename(), " ");
  const std::string remedy = ". End the name in .tif to have the result as it is.";
  if (!copy || !(WholeDataset(*copy) == WholeDataset(original)) || copy->GetRasterCount() < original.GetRasterCount())
  {
    return {{}, {start + "does not read back with the same size and bands, so its pixels are not checked" + remedy}};
  }
  Index changed = 0;
  for (int band = 1; band <= original.GetRasterCount(); ++band)
  {
    const std::optional<Index> count = CountChanged(*original.GetRasterBand(band), *copy->GetRasterBand(band));
    changed += count ? *count : throw WriteError(path, failures.First());
  }
  Findings findings;
  if (changed > 0)
  {
    findings.warnings.push_back(
        Text(start, "has changed ", changed, " values, so detections may be lost or made up", remedy));
  }
  if (!KeepsPlace(original, *copy))
  {
    findings.warnings.push_back(start + "has lost or changed the georeferencing" + remedy);
  }
  return findings;
}

} // namespace

void CheckFormatHolds(const std::string& driver, GDALDataType type, const std::filesystem::path& path)
{
  const char* listed =
      GetGDALDriverManager()->GetDriverByName(driver.c_str())->GetMetadataItem(GDAL_DMD_CREATIONDATATYPES);
  const CPLStringList names(CSLTokenizeString(listed != nullptr ? listed : ""));
  const auto holds = [&](const char* name)
  {
    return GDALGetDataTypeByName(name) != GDT_Unknown &&
           GDALDataTypeIsConversionLossy(type, GDALGetDataTypeByName(name)) == FALSE;
  };
  if (!names.empty() && std::none_of(names.List(), names.List() + names.size(), holds))
  {
    throw Error(driver, " cannot hold the ", GDALGetDataTypeName(type), " pixels of ", path.filename(),
                ". End the name in .tif.");
  }
}

Findings ConvertFormat(const std::filesystem::path& tiff, const std::filesystem::path& path,
                       const RasterRequest& request)
{
  const GdalFailures failures;
  const auto check = [&](bool succeeded)
  {
    if (!succeeded || failures.Any())
    {
      throw Error("Cannot write ", path.filename(), " as ", request.driver,
                  failures.Any() ? " (" + failures.First() + ")" : "",
                  ". Check that the disk has room, or end the name in .tif.");
    }
  };
  GDALDatasetUniquePtr original = TryOpen(tiff, GDAL_OF_RASTER);
  check(original != nullptr);
  // As in OTB, an ENVI image is named by its header, and its pixels are in a file without the extension.
  const bool isEnvi = request.driver == "ENVI";
  const std::filesystem::path pixels =
      isEnvi && EQUAL(path.extension().c_str(), ".hdr") ? std::filesystem::path(path).replace_extension() : path;
  CPLStringList options = OptionsOf(request, original->GetRasterBand(1)->GetRasterDataType());
  GDALDatasetUniquePtr copy(GetGDALDriverManager()
                                ->GetDriverByName(request.driver.c_str())
                                ->CreateCopy(pixels.c_str(), original.get(), FALSE, options.List(), nullptr, nullptr));
  check(copy != nullptr);
  copy.reset();
  check(true);
  Findings findings = ReadBack(*original, pixels, request.driver);
  original.reset();
  // A virtual raster has no pixels of its own.
  check(request.driver == "VRT" || GDALDriver::QuietDelete(tiff.c_str()) == CE_None);
  const std::filesystem::path header = std::filesystem::path(path).replace_extension(".hdr");
  check(!isEnvi || !std::filesystem::exists(header) || ForgetFolder(header));
  return findings;
}

} // namespace otb::sar
