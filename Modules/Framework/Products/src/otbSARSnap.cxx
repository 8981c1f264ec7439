// SPDX-License-Identifier: Apache-2.0
// SNAP's BEAM-DIMAP: an XML file, and a folder with an ENVI image for each band.
#include "otbSARDatasetReader.h"
#include "otbSARError.h"
#include "otbSARNumberParsing.h"
#include "otbSARFormats.h"
#include "otbSARProductFiles.h"
#include "otbSARVirtualImage.h"
#include "otbSARXml.h"

#include <boost/algorithm/string.hpp>

#include <regex>
#include <set>

namespace otb::sar
{
namespace
{

/** The pixels of the header that an element names. */
std::string DataFileOf(const std::string& document, const Xml& element, const char* path)
{
  return (std::filesystem::path(document).parent_path() / boost::replace_all_copy(element.Words(path), "\\", "/"))
      .replace_extension(".img");
}

std::optional<Xml> FirstWith(const std::vector<Xml>& elements, const char* path, const std::string& value)
{
  const auto found =
      std::find_if(elements.begin(), elements.end(), [&](const Xml& each) { return each.Words(path) == value; });
  return found == elements.end() ? std::nullopt : std::optional(*found);
}

/** Empty unless the band is named after one, as in i_IW2_VV. */
std::string SwathOfBand(const std::string& file)
{
  static const std::regex form("_([IE]W[1-5])_");
  const std::string name = CPLGetBasename(file.c_str());
  std::smatch parts;
  return std::regex_search(name, parts, form) ? parts.str(1) : "";
}

void DescribeSnapBand(const Xml& info, BandDescription& band)
{
  if (boost::iequals(info.Words("LOG10_SCALED"), "true"))
  {
    throw Error("The band ", band.label, " is stored as a scaled logarithm. Convert its data type to float32 in SNAP.");
  }
  const std::string unit = info.Words("PHYSICAL_UNIT");
  band.quantity = boost::iends_with(unit, "db") ? "dB" : unit;
  band.gain = info.Has("SCALING_FACTOR") ? info.Number("SCALING_FACTOR") : band.gain;
  band.offset = info.Has("SCALING_OFFSET") ? info.Number("SCALING_OFFSET") : band.offset;
  if (boost::iequals(info.Words("NO_DATA_VALUE_USED"), "true"))
  {
    band.noData = NumberFrom(info.Words("NO_DATA_VALUE"));
  }
}

void ReadSnapBands(const Xml& root, const ProductRequest& request, Product& product)
{
  constexpr std::size_t mostBands = 10000;
  const std::vector<Xml> all = root.Children("Data_Access", "Data_File");
  const std::vector<Xml> infos = root.Children("Image_Interpretation", "Spectral_Band_Info");
  if (all.empty() || std::max(all.size(), infos.size()) > mostBands)
  {
    root.Refuse(Text("it lists no band, or more than ", mostBands));
  }
  const auto fileOf = [&](const Xml& entry) { return DataFileOf(request.path, entry, "DATA_FILE_PATH.href"); };
  std::set<std::string> swaths;
  std::for_each(all.begin(), all.end(), [&](const Xml& entry) { swaths.insert(SwathOfBand(fileOf(entry))); });
  if (swaths.erase(""); !swaths.empty())
  {
    request.ChooseSwath({swaths.begin(), swaths.end()}, product);
  }
  std::vector<VirtualBand> bands;
  std::vector<BandDescription> descriptions;
  std::vector<std::string> files;
  for (const Xml& entry : all)
  {
    const std::string file = fileOf(entry);
    if (SwathOfBand(file) != product.swath)
    {
      continue;
    }
    const std::shared_ptr<GDALDataset> dataset = OpenPixels(file);
    BandDescription& band = descriptions.emplace_back(DescribeDataset(dataset).bands[0]);
    band.label = CPLGetBasename(file.c_str());
    band.component = static_cast<int>(bands.size());
    if (const std::optional<Xml> info = FirstWith(infos, "BAND_INDEX", entry.Words("BAND_INDEX")))
    {
      DescribeSnapBand(*info, band);
    }
    bands.push_back({band.label, GDT_Float32, {{file, WholeDataset(*dataset)}}});
    if (band.isComplex || !(bands.back().sources[0].size == bands[0].sources[0].size))
    {
      throw Error(file, " differs in size or kind from the first band. Name the .img file that you need.");
    }
    const std::vector<std::string> own = FilesOf(*dataset);
    files.insert(files.end(), own.begin(), own.end());
  }
  product.image = VirtualImage(bands[0].sources[0].size, bands);
  product.image.bands = descriptions;
  product.image.files = files;
  product.image.georeferencing = Georeferencing::FromDataset(*OpenPixels(bands[0].sources[0].name));
}

/** Empty if the document has no such grid. */
std::vector<LookupGrid::Node> TiePointsOf(const Xml& root, const std::string& document, const char* name)
{
  constexpr Index mostPoints = 1000000;
  const auto info = FirstWith(root.Children("Tie_Point_Grids", "Tie_Point_Grid_Info"), "TIE_POINT_GRID_NAME", name);
  const auto entry = info ? FirstWith(root.Children("Data_Access", "Tie_Point_Grid_File"), "TIE_POINT_GRID_INDEX",
                                      info->Words("TIE_POINT_GRID_INDEX"))
                          : std::nullopt;
  if (!info || !entry)
  {
    return {};
  }
  const std::string file = DataFileOf(document, *entry, "TIE_POINT_GRID_FILE_PATH.href");
  const std::shared_ptr<GDALDataset> dataset = OpenPixels(file);
  const Rect grid = WholeDataset(*dataset);
  if (grid.Area() > mostPoints)
  {
    ThrowDamaged(file, Text("it has more than ", mostPoints, " tie points"));
  }
  DatasetReader::Handle handle(dataset, {1});
  const PlaneView<const float> values = handle.Read(grid);
  const Geotransform toPixel{
      {info->Number("OFFSET_X"), info->Positive("STEP_X"), 0, info->Number("OFFSET_Y"), 0, info->Positive("STEP_Y")}};
  std::vector<LookupGrid::Node> nodes;
  for (Index index = 0; index < grid.Area(); ++index)
  {
    const Rect node = grid.Nth(index);
    nodes.push_back({toPixel({static_cast<double>(node.x), static_cast<double>(node.y)}), *values.At(node.x, node.y)});
  }
  return nodes;
}

void PlaceSnapProduct(const Xml& root, const std::string& document, ImageDescription& image)
{
  Georeferencing& georeferencing = image.georeferencing;
  const char* transform = "Geoposition.IMAGE_TO_MODEL_TRANSFORM";
  if (root.Has(transform))
  {
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    const OGRSpatialReference system = FromWkt(root.Words("Coordinate_Reference_System.WKT"));
    const std::vector<double> m = root.Numbers(transform);
    if (m.size() != 6 || ToWkt(&system).empty())
    {
      root.Refuse("its map grid is not valid");
    }
    // Java lists the matrix column by column.
    georeferencing.transform = {{m[4], m[0], m[2], m[5], m[1], m[3]}};
    georeferencing.crs = ToWkt(&system);
    return;
  }
  const std::vector<LookupGrid::Node> longitudes = TiePointsOf(root, document, "longitude");
  const std::vector<LookupGrid::Node> latitudes = TiePointsOf(root, document, "latitude");
  if (longitudes.empty() || longitudes.size() != latitudes.size())
  {
    return;
  }
  georeferencing = {};
  georeferencing.controlPointCrs = ToWkt(OGRSpatialReference::GetWGS84SRS());
  for (std::size_t index = 0; index < longitudes.size(); ++index)
  {
    georeferencing.controlPoints.push_back(
        {longitudes[index].pixel, {longitudes[index].value, latitudes[index].value}});
  }
  image.findings.warnings.emplace_back(
      "SNAP's tie points have no heights, so objects may be placed some hundred metres off, and kilometres in an image "
      "that still has its bursts. Correct the terrain in SNAP, or name the original product.");
}

} // namespace

std::optional<Product> OpenSnap(const ProductRequest& request)
{
  if (!boost::iends_with(request.path, ".dim") || !boost::contains(request.head, "BEAM-DATAMODEL"))
  {
    return std::nullopt;
  }
  const Xml root = Xml::Read(request.path, "Dimap_Document");
  Product product;
  product.name = "SNAP's BEAM-DIMAP";
  ReadSnapBands(root, request, product);
  PlaceSnapProduct(root, request.path, product.image);
  return product;
}

} // namespace otb::sar
