// SPDX-License-Identifier: Apache-2.0
// NGA's SICD: a NITF file with the pixels in one segment or several, and XML. Range runs from row to row.
#include "otbSARError.h"
#include "otbSARFormats.h"
#include "otbSARProductFiles.h"
#include "otbSARSicdGeometry.h"
#include "otbSARVirtualImage.h"

#include <boost/algorithm/string.hpp>

#include <cmath>
#include <map>

namespace otb::sar
{
namespace
{

std::string ItemOf(GDALMajorObject& object, const char* key, const char* domain = "")
{
  const char* value = object.GetMetadataItem(key, domain);
  return value != nullptr ? value : "";
}

std::optional<Xml> SicdXmlOf(GDALDataset& dataset)
{
  CSLConstList list = dataset.GetMetadata("xml:DES");
  if (list == nullptr || list[0] == nullptr)
  {
    return std::nullopt;
  }
  for (const Xml& segment : Xml::Parse(dataset.GetDescription(), list[0], "des_list").Children("", "des"))
  {
    for (const Xml& field : segment.Children("", "field"))
    {
      // GDAL 3.6 gives the XML in base 64, and later versions may give it as a tree.
      if (field.Has("xml_content.SICD"))
      {
        return field.Child("xml_content.SICD");
      }
      std::string text = field.Words("name") == "DESDATA" ? field.Words("value") : "";
      text.resize(CPLBase64DecodeInPlace(reinterpret_cast<GByte*>(text.data())));
      if (boost::contains(text.substr(0, 1024), "urn:SICD"))
      {
        return Xml::Parse(dataset.GetDescription(), text, "SICD");
      }
    }
  }
  return std::nullopt;
}

/** The first band of each image segment, one under the other. */
std::vector<BandSource> SegmentsOf(GDALDataset& dataset, const std::string& path)
{
  std::vector<BandSource> segments{{path, WholeDataset(dataset)}};
  for (int index = 2; !ItemOf(dataset, Text("SUBDATASET_", index, "_NAME").c_str(), "SUBDATASETS").empty(); ++index)
  {
    const std::string name = Text("NITF_IM:", index - 1, ":", path);
    const std::shared_ptr<GDALDataset> segment = OpenPixels(name);
    if (boost::starts_with(ItemOf(*segment, "NITF_IID1"), "SICD"))
    {
      if (segment->GetRasterXSize() != dataset.GetRasterXSize() ||
          segment->GetRasterCount() != dataset.GetRasterCount())
      {
        ThrowDamaged(path, "its segments differ in width or in bands");
      }
      segments.push_back({name, WholeDataset(*segment), 1, segments.back().row + segments.back().size.height});
    }
  }
  return segments;
}

std::vector<BandSource> BandOf(std::vector<BandSource> segments, int band, const std::string& conversion = "")
{
  for (BandSource& segment : segments)
  {
    segment.band = band;
    segment.conversion = conversion;
  }
  return segments;
}

/** Without a table, the index is the amplitude. */
std::string AmplitudeLookup(const std::optional<Xml>& sicd)
{
  if (!sicd || !sicd->Has("ImageData.AmpTable"))
  {
    return "";
  }
  std::map<int, double> table;
  for (const Xml& entry : sicd->Children("ImageData.AmpTable", "Amplitude"))
  {
    table[entry.Count("index")] = entry.Number("");
  }
  if (table.size() != 256 || table.rbegin()->first != 255)
  {
    sicd->Refuse("its AmpTable does not have the entries 0 to 255");
  }
  std::string pairs;
  for (const auto& [index, amplitude] : table)
  {
    pairs += Text(index == 0 ? "" : ",", index, ":", std::setprecision(9), amplitude);
  }
  return "<LUT>" + pairs + "</LUT>";
}

ImageDescription SicdPixels(const std::shared_ptr<GDALDataset>& dataset, const std::string& path,
                            const std::optional<Xml>& sicd)
{
  const std::vector<BandSource> segments = SegmentsOf(*dataset, path);
  const Rect size{0, 0, dataset->GetRasterXSize(), segments.back().row + segments.back().size.height};
  if (sicd && !(size == Rect{0, 0, sicd->Count("ImageData.NumCols"), sicd->Count("ImageData.NumRows")}))
  {
    sicd->Refuse("its XML is for an image of another size");
  }
  const std::string polarisation =
      sicd ? boost::erase_all_copy(sicd->Words("ImageFormation.TxRcvPolarizationProc"), ":") : "";
  const GDALDataType type = dataset->GetRasterBand(1)->GetRasterDataType();
  if (dataset->GetRasterCount() == 1)
  {
    // Later versions of GDAL join I and Q themselves.
    return VirtualImage(size, {{polarisation, type, segments}});
  }
  if (type != GDT_Byte)
  {
    return VirtualImage(size,
                        {{"I " + polarisation, type, segments}, {"Q " + polarisation, type, BandOf(segments, 2)}});
  }
  const std::string toRadians = Text("<ScaleRatio>", std::setprecision(17), 2 * M_PI / 256, "</ScaleRatio>");
  ImageDescription image = VirtualImage(
      size, {{polarisation, GDT_CFloat32, BandOf(segments, 1, AmplitudeLookup(sicd)), BandOf(segments, 2, toRadians)}});
  if (!sicd)
  {
    image.findings.warnings.emplace_back("The file lacks the XML of a SICD, which may hold a table of amplitudes. Its "
                                         "first band is taken as the amplitude itself. Use the original file.");
  }
  return image;
}

} // namespace

std::optional<Product> OpenSicd(const ProductRequest& request)
{
  if (!boost::starts_with(request.head, "NITF") && !boost::starts_with(request.head, "NSIF"))
  {
    return std::nullopt;
  }
  const std::shared_ptr<GDALDataset> dataset = OpenPixels(request.path);
  if (!boost::starts_with(ItemOf(*dataset, "NITF_IID1"), "SICD"))
  {
    return std::nullopt;
  }
  const std::optional<Xml> sicd = SicdXmlOf(*dataset);
  Product product;
  product.name = "SICD";
  product.image = SicdPixels(dataset, request.path, sicd);
  product.image.georeferencing = Georeferencing::FromDataset(*dataset);
  if (sicd)
  {
    product.resolutions = {sicd->Positive("Grid.Row.ImpRespWid"), sicd->Positive("Grid.Col.ImpRespWid")};
    product.spacings = {sicd->Positive("Grid.Row.SS"), sicd->Positive("Grid.Col.SS")};
    if (const char* path = "ImageFormation.TxFrequencyProc"; sicd->Has(path))
    {
      product.wavelength =
          2 * SpeedOfLight / (sicd->Child(path).Positive("MinProc") + sicd->Child(path).Positive("MaxProc"));
    }
  }
  if (std::optional<SensorGeometry> geometry = sicd ? SicdGeometry(*sicd) : std::nullopt)
  {
    PlaceProduct(std::move(*geometry), product);
  }
  else if (product.image.georeferencing.HasGround())
  {
    product.image.findings.warnings.emplace_back(
        "The file is bistatic or lacks its track, so only its corners place it, to 30 m at best.");
  }
  product.image.georeferencing.azimuth = Axis::Columns;
  return product;
}

} // namespace otb::sar
