// SPDX-License-Identifier: Apache-2.0
#include "otbSARImageDescription.h"

#include "otbSARError.h"
#include "otbSARGdal.h"
#include "otbSARTruncation.h"

#include <otbExtendedFilenameToReaderOptions.h>

namespace otb::sar
{
namespace
{

std::vector<BandDescription> BandsOf(const BandsImage& image)
{
  const auto& metadata = image.GetImageMetadata().Bands;
  const auto components = static_cast<int>(image.GetNumberOfComponentsPerPixel());
  const bool isComplex = components == 2 * static_cast<int>(metadata.size());
  std::vector<BandDescription> bands;
  for (int component = 0; component < components; component += isComplex ? 2 : 1)
  {
    BandDescription band;
    band.component = component;
    band.isComplex = isComplex;
    if (bands.size() < metadata.size() && metadata[bands.size()].Has(MDNum::NoData))
    {
      band.noData = metadata[bands.size()][MDNum::NoData];
    }
    bands.push_back(band);
  }
  return bands;
}

/** Empty if the band has none. A transparent entry, and that of the no-data value, are NaN. */
std::vector<float> GreysOf(GDALRasterBand& band)
{
  const GDALColorTable* palette = band.GetColorTable();
  std::vector<float> greys;
  for (int entry = 0; palette != nullptr && entry < palette->GetColorEntryCount(); ++entry)
  {
    const GDALColorEntry& colour = *palette->GetColorEntry(entry);
    const bool isMissing = colour.c4 == 0 || DeclaredNoData(band) == entry;
    if (!isMissing && (colour.c1 != colour.c2 || colour.c1 != colour.c3))
    {
      throw Error(
          "The image has a colour palette, so its brightness is not known. Use the product that it was drawn from.");
    }
    greys.push_back(isMissing ? LeftOut : colour.c1);
  }
  return greys;
}

/** GDAL 3.6 gives signed bytes as unsigned ones. Empty for a band of another type. */
std::vector<float> SignedBytesOf(GDALRasterBand& band)
{
  const char* type = band.GetMetadataItem("PIXELTYPE", "IMAGE_STRUCTURE");
  if (band.GetRasterDataType() != GDT_Byte || type == nullptr || !EQUAL(type, "SIGNEDBYTE"))
  {
    return {};
  }
  std::vector<float> values;
  values.reserve(256);
  for (int stored = 0; stored < 256; ++stored)
  {
    values.push_back(static_cast<float>(stored < 128 ? stored : stored - 256));
  }
  return values;
}

std::vector<BandDescription> BandsOf(GDALDataset& dataset)
{
  const bool hasAlpha = AlphaBandOf(dataset) != nullptr;
  std::vector<BandDescription> bands;
  for (GDALRasterBand* source : dataset.GetBands())
  {
    if (GDALDataTypeIsComplex(source->GetRasterDataType()) !=
        GDALDataTypeIsComplex(dataset.GetRasterBand(1)->GetRasterDataType()))
    {
      throw Error("The image's bands differ in type. Take out the one that you need with gdal_translate -b.");
    }
    BandDescription band;
    band.isComplex = GDALDataTypeIsComplex(source->GetRasterDataType()) != FALSE;
    band.component = static_cast<int>(bands.size()) * (band.isComplex ? 2 : 1);
    band.isInteger = GDALDataTypeIsInteger(source->GetRasterDataType()) != FALSE;
    band.isAlpha = source->GetColorInterpretation() == GCI_AlphaBand;
    band.hasValidityMask = hasAlpha || HasMaskBand(*source);
    band.noData = DeclaredNoData(*source);
    band.gain = source->GetScale();
    band.offset = source->GetOffset();
    band.label = Text(source->GetDescription(), " ", source->GetUnitType());
    for (const char* key : {"POLARIZATION", "POLARIMETRIC_INTERP", "NITF_ISUBCAT"})
    {
      const char* value = source->GetMetadataItem(key);
      band.label += value != nullptr ? Text(" ", value) : "";
    }
    bands.push_back(band);
  }
  return bands;
}

/** The dataset that OTB reads: a container gives one of its subdatasets, and so does any file if one is asked for. */
GDALDatasetUniquePtr OpenAsOtbDoes(const ExtendedFilenameToReaderOptions& name, Findings& findings)
{
  GDALDatasetUniquePtr dataset = TryOpen(name.GetSimpleFileName(), GDAL_OF_RASTER);
  if (!dataset)
  {
    return nullptr;
  }
  // The netCDF driver gives these as a list only.
  const CPLStringList subdatasets(CSLDuplicate(dataset->GetMetadata("SUBDATASETS")));
  const char* chosen = subdatasets.FetchNameValue(Text("SUBDATASET_", name.GetSubDatasetIndex() + 1, "_NAME").c_str());
  const bool isContainer = dataset->GetRasterCount() == 0;
  const bool hasPages = EQUAL(dataset->GetDriverName(), "GTiff") || EQUAL(dataset->GetDriverName(), "NITF");
  if (chosen != nullptr && (isContainer || hasPages) && name.GetOptionMap().count("sdataidx") == 0 &&
      subdatasets.FetchNameValue("SUBDATASET_2_NAME") != nullptr)
  {
    findings.warnings.push_back(
        Text("The file holds several images, and only the first is used: ", chosen,
             ". To choose, add ?&sdataidx=N to its name, with N from 0 in the order of gdalinfo."));
  }
  if (chosen == nullptr && name.GetSubDatasetIndex() > 0)
  {
    throw Error(name.GetSimpleFileName(), " has no image ", name.GetSubDatasetIndex(),
                ". Give a lower &sdataidx, which counts from 0.");
  }
  if (isContainer || name.GetSubDatasetIndex() > 0)
  {
    return chosen != nullptr ? TryOpen(chosen, GDAL_OF_RASTER) : nullptr;
  }
  return dataset;
}

} // namespace

ImageDescription DescribeDataset(const std::shared_ptr<GDALDataset>& dataset)
{
  ImageDescription description{
      BandsOf(*dataset), Georeferencing::FromDataset(*dataset), dataset, {}, /*isReadAsStored=*/true};
  description.imaging = ImagingRecord::Of(*dataset);
  GDALRasterBand& first = *dataset->GetRasterBand(1);
  description.palette = first.GetColorInterpretation() == GCI_PaletteIndex ? GreysOf(first) : std::vector<float>();
  if (description.palette.empty())
  {
    description.palette = SignedBytesOf(first);
    return description;
  }
  description.bands.resize(1);
  description.bands[0].noData.reset();
  return description;
}

BandsImage::Pointer ModelOf(const ImageDescription& description)
{
  const Georeferencing& georeferencing = description.georeferencing;
  const Rect whole = WholeDataset(*description.dataset);
  BandsImage::Pointer image = BandsImage::New();
  image->SetLargestPossibleRegion(ToRegion(*image, whole));
  image->SetNumberOfComponentsPerPixel(description.bands.size() * (description.bands[0].isComplex ? 2 : 1));
  const Point origin = georeferencing.transform({0.5, 0.5});
  image->SetOrigin(std::array{origin.x, origin.y}.data());
  // OTB's images have no rotation, and no spacing of 0.
  if (std::array spacing{georeferencing.transform.coefficients[1], georeferencing.transform.coefficients[5]};
      std::isnormal(spacing[0] * spacing[1]))
  {
    image->SetSignedSpacing(spacing.data());
  }
  ImageMetadata metadata;
  metadata.Bands.resize(description.bands.size());
  if (!georeferencing.crs.empty())
  {
    metadata.Add(MDGeom::ProjectionWKT, georeferencing.crs);
  }
  else if (!georeferencing.controlPoints.empty())
  {
    Projection::GCPParam points;
    points.GCPProjection = georeferencing.controlPointCrs;
    for (const auto& [pixel, ground, height] : georeferencing.controlPoints)
    {
      points.GCPs.emplace_back(Text(points.GCPs.size() + 1), "", pixel.x, pixel.y, ground.x, ground.y, height);
    }
    metadata.Add(MDGeom::GCP, points);
  }
  image->SetImageMetadata(metadata);
  return image;
}

ImageDescription DescribeImage(const BandsImage* image, const std::string& fileName)
{
  ImageDescription ofOtb;
  if (image != nullptr)
  {
    ofOtb = {BandsOf(*image), Georeferencing::FromImage(*image), nullptr, {}};
    ofOtb.imaging = ImagingRecord::Of(*image);
  }
  if (fileName.empty())
  {
    return ofOtb;
  }
  const auto name = ExtendedFilenameToReaderOptions::New();
  name->SetExtendedFileName(fileName);
  if (name->BandRangeIsSet() || name->GetResolutionFactor() != 0)
  {
    throw Error("The reader options &bands and &resol are not supported. Use -channel, or make a smaller file with "
                "gdal_translate.");
  }
  Findings findings;
  const std::shared_ptr<GDALDataset> dataset = OpenAsOtbDoes(*name, findings);
  if (!dataset || dataset->GetRasterCount() == 0)
  {
    ofOtb.files.emplace_back(name->GetSimpleFileName());
    // OTB opens an ENVI image by its header, and GDAL by its pixels.
    if (std::filesystem::path path = name->GetSimpleFileName(); path.extension() == ".hdr")
    {
      const GDALDatasetUniquePtr pixels = TryOpen(path.replace_extension(), GDAL_OF_RASTER);
      ofOtb.imaging = pixels ? ImagingRecord::Of(*pixels) : ofOtb.imaging;
    }
    return ofOtb;
  }
  RequireWhole(*dataset);
  ImageDescription description = DescribeDataset(dataset);
  description.findings = findings;
  description.files = FilesOf(*dataset);
  description.files.emplace_back(name->GetSimpleFileName());
  Georeferencing& georeferencing = description.georeferencing;
  if (image != nullptr)
  {
    description.isReadAsStored = WholeImage(*image) == WholeDataset(*dataset);
    const bool hasGround = georeferencing.HasGround();
    georeferencing.sensor = ofOtb.georeferencing.sensor;
    ofOtb.georeferencing.azimuth = georeferencing.azimuth;
    if (!hasGround || name->GetSkipCarto() || name->ExtGEOMFileNameIsSet())
    {
      georeferencing = ofOtb.georeferencing;
    }
  }
  return description;
}

} // namespace otb::sar
