// SPDX-License-Identifier: Apache-2.0
#include "otbSARRasterRequest.h"

#include "otbSARError.h"
#include "otbSARGdal.h"
#include "otbSARNumberParsing.h"

#include <boost/algorithm/string.hpp>
#include <otbExtendedFilenameHelper.h>

#include <limits>
#include <map>

namespace otb::sar
{
namespace
{

constexpr Index LargestSide = std::numeric_limits<int>::max();

std::string DriverFor(const std::string& option, const std::filesystem::path& path)
{
  // As in OTB, where several drivers take an extension.
  static const std::map<std::string, std::string> drivers{{".tif", "GTiff"}, {".tiff", "GTiff"}, {".img", "HFA"},
                                                          {".hdr", "ENVI"},  {".nc", "netCDF"},  {".zarr", "Zarr"}};
  const std::string extension = boost::to_lower_copy(path.extension().string());
  if (const auto found = drivers.find(extension);
      found != drivers.end() && GDALGetDriverByName(found->second.c_str()) != nullptr)
  {
    return boost::iends_with(path.string(), ".cog" + extension) && found->second == "GTiff" ? "COG" : found->second;
  }
  if (const GDALDriver* driver = WriterOf(extension, GDAL_DCAP_RASTER))
  {
    return driver->GetDescription();
  }
  throw Error(option, " cannot be written as ", path.extension(),
              ". End its name in .tif, or name one of GDAL's formats, as in ?&format=ENVI.");
}

std::string DriverNamed(const std::string& option, const std::string& name)
{
  GDALDriver* driver = GetGDALDriverManager()->GetDriverByName(name.c_str());
  if (driver == nullptr || !CanWrite(*driver, GDAL_DCAP_RASTER) || EQUAL(name.c_str(), "MEM"))
  {
    throw Error(option, " cannot be written with &format=", name,
                ". For the formats that can, run gdalinfo --formats.");
  }
  return driver->GetDescription();
}

/** One value; or OTB's list of band:value, with one value for all. */
double ParseNoData(const std::string& option, const std::string& text)
{
  std::vector<std::string> values;
  boost::split(values, text, [](char letter) { return letter == ','; });
  for (std::string& value : values)
  {
    value.erase(0, value.find(':') + 1);
  }
  const std::optional<double> number =
      boost::iequals(values[0], "nan") ? std::optional<double>(LeftOut) : NumberFrom(values[0]);
  if (!number || std::count(values.begin(), values.end(), values[0]) != static_cast<Index>(values.size()) ||
      (values.size() > 1 && text.find(':') == std::string::npos))
  {
    throw Error("In ", option, ", &nodata is \"", text, "\". Give one number for all bands, or nan.");
  }
  return *number;
}

Rect ParseBox(const std::string& option, const std::string& text, const Rect& image)
{
  std::vector<std::string> parts;
  boost::split(parts, text, [](char letter) { return letter == ':'; });
  if (parts.size() != 4)
  {
    throw Error("The box of ", option, " is \"", text, "\". Give it as column:row:width:height.");
  }
  const auto part = [&](int index, const char* name, Index lowest, Index highest)
  { return ParseInteger(Text("The ", name, " in the box of ", option), parts[index], lowest, highest); };
  return Rect{part(0, "column", 0, image.width - 1), part(1, "row", 0, image.height - 1),
              part(2, "width", 1, LargestSide), part(3, "height", 1, LargestSide)}
      .Within(image);
}

/** Returns false if the pair is no streaming option. */
bool ParseStreaming(const std::string& key, const std::string& value, StreamingRequest& request)
{
  if (key == "streaming:type" && (value == "auto" || value == "tiled" || value == "stripped" || value == "none"))
  {
    request.type = value;
  }
  else if (key == "streaming:sizemode" && (value == "auto" || value == "height" || value == "nbsplits"))
  {
    request.sizeMode = value;
  }
  else if (key == "streaming:sizevalue")
  {
    request.sizeValue = ParseInteger("&" + key, value, 0, LargestSide);
  }
  else
  {
    return false;
  }
  return true;
}

/** GDAL would only warn of an option that it does not know, and go on without it. */
void CheckCreationOptions(const std::string& option, const RasterRequest& request)
{
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  if (GDALValidateCreationOptions(GDALGetDriverByName(request.driver.c_str()),
                                  ToStringList(request.creationOptions).List()) == FALSE)
  {
    throw Error("In ", option, ", a &gdal:co: option is not valid (", CPLGetLastErrorMsg(),
                "). For those that are, run gdalinfo --format ", request.driver, ".");
  }
}

} // namespace

RasterRequest ParseRasterRequest(const std::string& option, const std::string& extendedName, const Rect& image)
{
  const auto name = ExtendedFilenameHelper::New();
  try
  {
    name->SetExtendedFileName(extendedName);
  }
  catch (const itk::ExceptionObject&)
  {
    throw Error("In ", option, ", an option of the file name has no value. Give each as in &box=0:0:100:100.");
  }
  if (extendedName.find('?') != std::string::npos && name->GetOptionMap().empty())
  {
    throw Error("In ", option, ", a \"?\" starts options such as &box=. Give a file name without one.");
  }
  RasterRequest request;
  request.path = name->GetSimpleFileName();
  GDALAllRegister();
  const auto format = name->GetOptionMap().find("format");
  request.driver = format != name->GetOptionMap().end() ? DriverNamed(option, format->second) : "";
  if (!request.path.has_extension() && request.path.has_filename() &&
      (request.driver.empty() || request.driver == "COG"))
  {
    request.path += ".tif";
  }
  request.driver = request.driver.empty() ? DriverFor(option, request.path) : request.driver;
  request.box = image;

  const std::string creation = "gdal:co:";
  for (const auto& [key, value] : name->GetOptionMap())
  {
    StreamingRequest streaming = request.streaming.value_or(StreamingRequest());
    if (key == "box")
    {
      request.box = ParseBox(option, value, image);
    }
    else if (boost::starts_with(key, creation))
    {
      request.creationOptions.push_back(Text(key.substr(creation.size()), "=", value));
    }
    else if (key == "nodata")
    {
      request.noData = ParseNoData(option, value);
    }
    else if (ParseStreaming(key, value, streaming))
    {
      request.streaming = streaming;
    }
    // The last three change nothing here.
    else if (key != "format" && key != "writegeom" && key != "writerpctags" && key != "multiwrite")
    {
      throw Error(option, " does not support &", key, "=", value,
                  ". It takes &box, &format, &nodata, &gdal:co: and &streaming: options.");
    }
  }
  CheckCreationOptions(option, request);
  return request;
}

} // namespace otb::sar
