// SPDX-License-Identifier: Apache-2.0
#include "otbSARImageDescription.h"

#include "otbSARError.h"
#include "otbSARGdal.h"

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

bool HasPalette(GDALDataset& dataset)
{
  GDALRasterBand& first = *dataset.GetRasterBand(1);
  return first.GetColorInterpretation() == GCI_PaletteIndex && first.GetColorTable() != nullptr;
}

/** OTB expands a palette to red, green, blue and alpha. */
BandDescription DescribePalette(GDALRasterBand& source)
{
  const GDALColorTable& palette = *source.GetColorTable();
  BandDescription band;
  band.isInteger = true;
  band.hasValidityMask = source.GetMaskFlags() != GMF_ALL_VALID;
  for (int entry = 0; entry < palette.GetColorEntryCount(); ++entry)
  {
    const GDALColorEntry& colour = *palette.GetColorEntry(entry);
    if (colour.c1 != colour.c2 || colour.c1 != colour.c3)
    {
      throw Error(
          "The image has a colour palette, so its brightness is not known. Use the product that it was drawn from.");
    }
  }
  return band;
}

std::vector<BandDescription> BandsOf(GDALDataset& dataset)
{
  if (HasPalette(dataset))
  {
    return {DescribePalette(*dataset.GetRasterBand(1))};
  }
  std::vector<BandDescription> bands;
  for (GDALRasterBand* source : dataset.GetBands())
  {
    if (source->GetRasterDataType() != dataset.GetRasterBand(1)->GetRasterDataType())
    {
      // OTB's reader would convert them all to the type of the first.
      throw Error("The image's bands differ in type. Take out the one that you need with gdal_translate -b.");
    }
    BandDescription band;
    band.isComplex = GDALDataTypeIsComplex(source->GetRasterDataType()) != FALSE;
    band.component = static_cast<int>(bands.size()) * (band.isComplex ? 2 : 1);
    band.isInteger = GDALDataTypeIsInteger(source->GetRasterDataType()) != FALSE;
    band.isAlpha = source->GetColorInterpretation() == GCI_AlphaBand;
    band.hasValidityMask = (source->GetMaskFlags() & GMF_PER_DATASET) != 0;
    band.noData = DeclaredNoData(*source);
    band.gain = source->GetScale();
    band.offset = source->GetOffset();
    band.label = Text(source->GetDescription(), " ", source->GetUnitType());
    bands.push_back(band);
  }
  return bands;
}

/** GDAL reads the missing end of an ENVI file as zeros. */
void CheckLength(GDALDataset& dataset)
{
  GDALDataset::RawBinaryLayout layout;
  VSIStatBufL status{};
  if (!EQUAL(dataset.GetDriverName(), "ENVI") || !dataset.GetRawBinaryLayout(layout) ||
      VSIStatL(layout.osRawFilename.c_str(), &status) != 0)
  {
    return;
  }
  const Index needed = static_cast<Index>(layout.nImageOffset) +
                       Index{dataset.GetRasterXSize()} * dataset.GetRasterYSize() * dataset.GetRasterCount() *
                           GDALGetDataTypeSizeBytes(layout.eDataType);
  if (status.st_size < needed)
  {
    throw Error("Cannot read ", dataset.GetDescription(), ": it has ", status.st_size,
                " bytes, and its header calls for ", needed, ". Replace it with a whole copy.");
  }
}

/** The dataset that OTB reads: a container gives one of its subdatasets. */
GDALDatasetUniquePtr OpenAsOtbDoes(const ExtendedFilenameToReaderOptions& name)
{
  GDALDatasetUniquePtr dataset = TryOpen(name.GetSimpleFileName(), GDAL_OF_RASTER);
  if (dataset && dataset->GetRasterCount() == 0)
  {
    const std::string key = Text("SUBDATASET_", name.GetSubDatasetIndex() + 1, "_NAME");
    const char* subdataset = dataset->GetMetadataItem(key.c_str(), "SUBDATASETS");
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
  description.dataset = OpenAsOtbDoes(*name);
  if (description.dataset)
  {
    CheckLength(*description.dataset);
    description.bands = BandsOf(*description.dataset);
    description.isReadAsStored =
        !HasPalette(*description.dataset) &&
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
