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

std::vector<float> PaletteOf(GDALDataset& dataset)
{
  GDALRasterBand& first = *dataset.GetRasterBand(1);
  return first.GetColorInterpretation() == GCI_PaletteIndex ? GreysOf(first) : std::vector<float>();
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

/** The dataset that OTB reads: a container gives one of its subdatasets. */
GDALDatasetUniquePtr OpenAsOtbDoes(const ExtendedFilenameToReaderOptions& name, Findings& findings)
{
  GDALDatasetUniquePtr dataset = TryOpen(name.GetSimpleFileName(), GDAL_OF_RASTER);
  if (dataset && dataset->GetRasterCount() == 0)
  {
    const std::string key = Text("SUBDATASET_", name.GetSubDatasetIndex() + 1, "_NAME");
    // The netCDF driver gives these as a list only.
    const CPLStringList subdatasets(CSLDuplicate(dataset->GetMetadata("SUBDATASETS")));
    const char* subdataset = subdatasets.FetchNameValue(key.c_str());
    if (subdataset != nullptr && name.GetOptionMap().count("sdataidx") == 0 &&
        subdatasets.FetchNameValue("SUBDATASET_2_NAME") != nullptr)
    {
      findings.warnings.push_back(
          Text("The file holds several images, and only the first is used: ", subdataset,
               ". To choose, add ?&sdataidx=N to its name, with N from 0 in the order of gdalinfo."));
    }
    return subdataset != nullptr ? TryOpen(subdataset, GDAL_OF_RASTER) : nullptr;
  }
  return dataset;
}

} // namespace

ImageDescription DescribeImage(const BandsImage& image, const std::string& fileName)
{
  ImageDescription description{BandsOf(image), Georeferencing::FromImage(image), nullptr, {}};
  if (fileName.empty())
  {
    return description;
  }
  const auto name = ExtendedFilenameToReaderOptions::New();
  name->SetExtendedFileName(fileName);
  if (name->BandRangeIsSet() || name->GetResolutionFactor() != 0)
  {
    throw Error("The reader options &bands and &resol are not supported. Use -channel, or make a smaller file with "
                "gdal_translate.");
  }
  description.dataset = OpenAsOtbDoes(*name, description.findings);
  if (description.dataset)
  {
    RequireWhole(*description.dataset);
    description.bands = BandsOf(*description.dataset);
    description.palette = PaletteOf(*description.dataset);
    if (!description.palette.empty())
    {
      description.bands.resize(1);
      description.bands[0].noData.reset();
    }
    description.isReadAsStored =

        WholeImage(image) == Rect{0, 0, description.dataset->GetRasterXSize(), description.dataset->GetRasterYSize()};
    description.files = FilesOf(*description.dataset);
    Georeferencing stored = Georeferencing::FromDataset(*description.dataset);
    if (stored.HasGround() && !name->GetSkipCarto() && !name->ExtGEOMFileNameIsSet())
    {
      stored.sensor = description.georeferencing.sensor;
      description.georeferencing = stored;
    }
  }
  description.files.emplace_back(name->GetSimpleFileName());
  return description;
}

} // namespace otb::sar
