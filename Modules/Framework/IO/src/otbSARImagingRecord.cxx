// SPDX-License-Identifier: Apache-2.0
#include "otbSARImagingRecord.h"

#include "otbSARError.h"
#include "otbSARNumberParsing.h"

#include <functional>

namespace otb::sar
{
namespace
{

constexpr const char* VersionKey = "IMAGING_VERSION";
constexpr const char* SubaperturesKey = "IMAGING_SUBAPERTURES";
constexpr const char* TimeKey = "IMAGING_TIME";

// Bands count from 1, and band 0 is the image as a whole. An item that is missing is empty.
using ItemReader = std::function<std::string(int band, const char* key)>;
using ItemWriter = std::function<void(int band, const char* key, const std::string& value)>;

template <class TRecord>
auto PositiveItemsOf(TRecord& record)
{
  return std::array{std::pair{"IMAGING_RANGE_RESOLUTION", &record.resolutions[0]},
                    std::pair{"IMAGING_AZIMUTH_RESOLUTION", &record.resolutions[1]},
                    std::pair{"IMAGING_AZIMUTH_BANDWIDTH", &record.azimuthBandwidth},
                    std::pair{"IMAGING_BANDWIDTH", &record.bandwidth},
                    std::pair{"IMAGING_WAVELENGTH", &record.wavelength},
                    std::pair{"IMAGING_SLANT_RANGE", &record.slantRange},
                    std::pair{"IMAGING_PLATFORM_SPEED", &record.platformSpeed},
                    std::pair{"IMAGING_APERTURE_TIME", &record.apertureTime}};
}

template <class TRecord>
auto SignedItemsOf(TRecord& record)
{
  return std::array{std::pair{"IMAGING_BEARING", &record.bearing}, std::pair{"IMAGING_ALONG_TRACK", &record.alongTrack},
                    std::pair{"IMAGING_DELAY_PER_METRE", &record.delayPerMetre}};
}

ImagingRecord ReadRecord(int bands, const ItemReader& read)
{
  ImagingRecord record;
  const std::optional<double> version = NumberFrom(read(0, VersionKey));
  if (!version)
  {
    return record;
  }
  if (*version > ImagingRecord::Version)
  {
    throw Error("The image was formed by a later release of SARDetection. Use that, or form it again.");
  }
  for (const auto& [key, item] : PositiveItemsOf(record))
  {
    const std::optional<double> value = NumberFrom(read(0, key));
    *item = value > 0 ? value : std::nullopt;
  }
  for (const auto& [key, item] : SignedItemsOf(record))
  {
    *item = NumberFrom(read(0, key));
  }
  record.isSubapertures = read(0, SubaperturesKey) == "YES";
  for (int band = 1; band <= bands; ++band)
  {
    const std::optional<double> time = NumberFrom(read(band, TimeKey));
    if (!time)
    {
      record.times.clear();
      break;
    }
    record.times.push_back(*time);
  }
  return record;
}

void WriteRecord(const ImagingRecord& record, const ItemWriter& write)
{
  const auto writeNumber = [&](int band, const char* key, std::optional<double> value)
  {
    if (value)
    {
      write(band, key, Text(std::setprecision(12), *value));
    }
  };
  writeNumber(0, VersionKey, ImagingRecord::Version);
  for (const auto& [key, item] : PositiveItemsOf(record))
  {
    writeNumber(0, key, *item);
  }
  for (const auto& [key, item] : SignedItemsOf(record))
  {
    writeNumber(0, key, *item);
  }
  write(0, SubaperturesKey, record.isSubapertures ? "YES" : "NO");
  for (std::size_t band = 0; band < record.times.size(); ++band)
  {
    writeNumber(static_cast<int>(band) + 1, TimeKey, record.times[band]);
  }
}

GDALMajorObject& PartOf(GDALDataset& dataset, int band)
{
  return band == 0 ? static_cast<GDALMajorObject&>(dataset) : *dataset.GetRasterBand(band);
}

} // namespace

ImagingRecord ImagingRecord::Of(GDALDataset& dataset)
{
  return ReadRecord(dataset.GetRasterCount(),
                    [&](int band, const char* key)
                    {
                      const char* value = PartOf(dataset, band).GetMetadataItem(key);
                      return value != nullptr ? value : "";
                    });
}

ImagingRecord ImagingRecord::Of(const ImageCommons& image)
{
  const ImageMetadata& metadata = image.GetImageMetadata();
  return ReadRecord(static_cast<int>(metadata.Bands.size()),
                    [&](int band, const char* key)
                    {
                      const ImageMetadataBase& part = band == 0 ? metadata : metadata.Bands[band - 1];
                      return part.Has(key) ? part[key] : "";
                    });
}

bool ImagingRecord::FitsAxes(const GroundModel& ground) const
{
  // In degrees. North itself turns by a few across a long strip.
  constexpr double tolerance = 5;
  if (!bearing || ground.Source().crs.empty())
  {
    return true;
  }
  const auto& c = ground.Source().transform.coefficients;
  const Point row = ground.IsPlaced() ? ground.AxesAt(Lattice(ground.Image(), 2)[4]).row : Point{c[2], c[5]};
  return std::abs(std::remainder(std::atan2(row.x, row.y) * 180 / M_PI - *bearing, 360)) < tolerance;
}

void ImagingRecord::WriteTo(GDALDataset& dataset) const
{
  WriteRecord(*this, [&](int band, const char* key, const std::string& value)
              { PartOf(dataset, band).SetMetadataItem(key, value.c_str()); });
}

void ImagingRecord::WriteTo(ImageCommons& image) const
{
  ImageMetadata metadata = image.GetImageMetadata();
  WriteRecord(*this, [&](int band, const char* key, const std::string& value)
              { (band == 0 ? metadata : metadata.Bands.at(band - 1)).Add(key, value); });
  image.SetImageMetadata(metadata);
}

} // namespace otb::sar
