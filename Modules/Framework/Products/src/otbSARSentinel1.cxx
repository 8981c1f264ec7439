// SPDX-License-Identifier: Apache-2.0
//
// The plan: find the product's folder, in a zip or on disk, and its measurements by their names. The manifest only
// tells which are missing. GDAL's SAFE driver is not used: it opens one swath, on one thread, and reads no orbit.
#include "otbSARError.h"
#include "otbSARFormats.h"
#include "otbSARProductFiles.h"
#include "otbSARSentinel1Annotation.h"
#include "otbSARVirtualImage.h"
#include "otbSARXml.h"
#include "otbSARZip.h"

#include <boost/algorithm/string.hpp>

#include <regex>
#include <set>

namespace otb::sar
{
namespace
{

struct Measurement
{
  std::string name;
  std::string swath;
  std::string type;
  std::string polarisation;

  static std::optional<Measurement> Named(const std::string& name)
  {
    static const std::regex form(R"(s1[a-z]-([a-z]+\d?)-(grd|slc)-([hv]{2})-.*-(\d{3})(-cog)?\.tiff?)",
                                 std::regex::icase);
    std::smatch parts;
    if (name.size() > 255 || !std::regex_match(name, parts, form))
    {
      return std::nullopt;
    }
    const auto word = [&](int index) { return boost::to_upper_copy(parts.str(index), std::locale::classic()); };
    // Wave mode has many images of each swath.
    return Measurement{name, word(1) + (boost::starts_with(word(1), "WV") ? "-" + word(4) : ""), word(2), word(3)};
  }

  /** `folder` ends in a slash or in the prefix of the file's name. The cloud-optimised form may add -cog to either. */
  std::string XmlIn(const std::string& folder) const
  {
    const std::string plain = folder + boost::erase_last_copy(std::string(CPLGetBasename(name.c_str())), "-cog");
    return plain + (Exists(plain + "-cog.xml") ? "-cog.xml" : ".xml");
  }
};

std::vector<Measurement> MeasurementsIn(const std::string& folder)
{
  std::vector<Measurement> found;
  for (const std::string& name : NamesIn(folder + "/measurement"))
  {
    const std::optional<Measurement> measurement = Measurement::Named(name);
    const auto isCopy = [&](const Measurement& other)
    { return other.swath == measurement->swath && other.polarisation == measurement->polarisation; };
    if (measurement && std::none_of(found.begin(), found.end(), isCopy))
    {
      found.push_back(*measurement);
    }
  }
  return found;
}

bool IsProductFolder(const std::string& folder)
{
  return !MeasurementsIn(folder).empty() || HeadOf(folder + "/manifest.safe").find("sentinel-1") != std::string::npos;
}

std::optional<std::string> FolderInZip(const std::string& zip)
{
  // Braces let GDAL take a zip of any name but one with braces.
  const std::string braced = zip.find_first_of("{}") == std::string::npos ? "{" + zip + "}" : zip;
  const std::string root = boost::starts_with(zip, "/vsizip/") && HeadOf(zip).empty() ? zip : "/vsizip/" + braced;
  const std::vector<std::string> names = NamesIn(root);
  if (names.empty())
  {
    ThrowDamaged(zip, "it is no whole zip, as when a download has stopped");
  }
  std::vector<std::string> folders{root};
  for (const std::string& name : names)
  {
    folders.push_back(Text(root, "/", name));
  }
  folders.erase(std::remove_if(folders.begin(), folders.end(), std::not_fn(IsProductFolder)), folders.end());
  if (folders.size() > 1)
  {
    throw Error(zip, " holds ", folders.size(), " products. Name one, as in \"", folders[0], "\".");
  }
  return folders.empty() ? std::nullopt : std::optional(folders[0]);
}

/** The product's folder, and the measurements to choose from. */
std::pair<std::string, std::vector<Measurement>> FindProduct(const ProductRequest& request)
{
  const std::string name = CPLGetFilename(request.path.c_str());
  if (const std::optional<Measurement> named = Measurement::Named(name))
  {
    std::error_code failure;
    const std::filesystem::path file = std::filesystem::absolute(request.path, failure);
    // A link to a measurement leads to its annotation, unless it has one beside it.
    for (const auto& path : {boost::starts_with(request.path, "/vsi") ? file : file.lexically_normal(),
                             std::filesystem::canonical(file, failure)})
    {
      if (const std::string folder = path.parent_path().parent_path(); path.parent_path().filename() == "measurement" &&
                                                                       path.filename() == name &&
                                                                       Exists(named->XmlIn(folder + "/annotation/")))
      {
        return {folder, {*named}};
      }
    }
    return {};
  }
  std::optional<std::string> folder;
  if (boost::starts_with(request.head, "PK\3\4") || (boost::iends_with(name, ".zip") && Exists(request.path)))
  {
    folder = FolderInZip(request.path);
  }
  else if (const std::string path = EQUAL(name.c_str(), "manifest.safe")
                                        ? CPLGetDirname(request.path.c_str())
                                        : boost::trim_right_copy_if(request.path, boost::is_any_of("/"));
           IsProductFolder(path))
  {
    folder = path;
  }
  if (!folder)
  {
    return {};
  }
  const std::vector<Measurement> measurements = MeasurementsIn(*folder);
  if (measurements.empty())
  {
    throw Error(request.path, " has no pixels in its folder measurement. Give a whole Level-1 product, GRD or SLC.");
  }
  return {*folder, measurements};
}

void WarnOfMissingPixels(const std::string& folder, const std::vector<Measurement>& present, Findings& findings)
{
  const auto nameOf = [](const Measurement& measurement) { return measurement.swath + " " + measurement.polarisation; };
  std::set<std::string> missing;
  for (const Xml& object : Xml::Read(folder + "/manifest.safe", "XFDU").Children("dataObjectSection", "dataObject"))
  {
    if (const auto listed = Measurement::Named(CPLGetFilename(object.Words("byteStream.fileLocation.href").c_str())))
    {
      missing.insert(nameOf(*listed));
    }
  }
  for (const Measurement& measurement : present)
  {
    missing.erase(nameOf(measurement));
  }
  if (!missing.empty())
  {
    findings.warnings.push_back("The product lacks the pixels of " + boost::join(missing, ", ") +
                                ", which its manifest lists.");
  }
}

/** One band for each measurement. Only the first is opened now, since that may take seconds in a zip. */
void JoinMeasurements(const std::string& folder, const std::vector<Measurement>& measurements, Product& product)
{
  std::vector<std::string> files(measurements.size());
  std::transform(measurements.begin(), measurements.end(), files.begin(),
                 [&](const Measurement& measurement) { return folder + "/measurement/" + measurement.name; });
  const std::shared_ptr<GDALDataset> first = OpenPixels(files[0]);
  const Rect size = WholeDataset(*first);
  const GDALDataType type = first->GetRasterBand(1)->GetRasterDataType();
  std::vector<VirtualBand> bands;
  for (std::size_t index = 0; index < files.size(); ++index)
  {
    bands.push_back({measurements[index].polarisation, type, {{files[index], size}}});
  }
  product.image = VirtualImage(size, bands);
  product.image.georeferencing = Georeferencing::FromDataset(*first);
  for (BandDescription& band : product.image.bands)
  {
    // Other types are those of a file that someone has calibrated in place.
    band.quantity = type == GDT_UInt16 ? "amplitude" : "";
    band.noData = DeclaredNoData(*first->GetRasterBand(1));
  }
  product.openBand = [=](int band)
  {
    std::shared_ptr<GDALDataset> dataset = OpenUnpacked(files.at(band));
    if (!(WholeDataset(*dataset) == size) || dataset->GetRasterBand(1)->GetRasterDataType() != type)
    {
      ThrowDamaged(files[band], "it differs in size or type from the other polarisation");
    }
    return dataset;
  };
}

} // namespace

std::optional<Product> OpenSentinel1(const ProductRequest& request)
{
  const auto found = FindProduct(request);
  const std::string& folder = found.first;
  std::vector<Measurement> chosen = found.second;
  if (chosen.empty())
  {
    return std::nullopt;
  }
  Product product;
  std::set<std::string> swaths;
  std::for_each(chosen.begin(), chosen.end(), [&](const Measurement& each) { swaths.insert(each.swath); });
  request.ChooseSwath({swaths.begin(), swaths.end()}, product);
  chosen.erase(std::remove_if(chosen.begin(), chosen.end(),
                              [&](const Measurement& each) { return each.swath != product.swath; }),
               chosen.end());
  product.name = "Sentinel-1 " + chosen[0].type;
  JoinMeasurements(folder, chosen, product);

  ImageDescription& image = product.image;
  // No output may replace a file of the product, whether it is read or not.
  for (const char* part : {"/measurement/", "/annotation/", "/annotation/calibration/"})
  {
    for (const std::string& name : NamesIn(folder + part))
    {
      if (name[0] != '.')
      {
        image.files.push_back(Text(folder, part, name));
      }
    }
  }
  image.files.push_back(folder + "/manifest.safe");
  if (Exists(image.files.back()) && !Measurement::Named(CPLGetFilename(request.path.c_str())))
  {
    WarnOfMissingPixels(folder, found.second, image.findings);
  }
  std::size_t annotations = 0;
  for (const Measurement& measurement : chosen)
  {
    if (const std::string file = measurement.XmlIn(folder + "/annotation/"); Exists(file))
    {
      ReadSentinel1Annotation(file, product);
      ++annotations;
    }
  }
  if (annotations == 0)
  {
    image.findings.warnings.push_back(Text("The annotation ", chosen[0].XmlIn(folder + "/annotation/"),
                                           " is missing. Without its orbit, ships may be placed 100 m off."));
  }
  // The polarisations of a swath share their geometry, and nearly their Doppler centroid.
  if (!product.ramps.empty())
  {
    product.ramps.resize(chosen.size(), TopsRamp(product.ramps[0]));
  }
  product.readCalibration = [folder, chosen](int band)
  { return ReadSentinel1Calibration(chosen.at(band).XmlIn(folder + "/annotation/calibration/calibration-")); };
  return product;
}

} // namespace otb::sar
