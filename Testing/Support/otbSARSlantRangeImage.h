// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSlantRangeImage_h
#define otbSARSlantRangeImage_h

#include "otbSARImageAccess.h"

#include <ogr_srs_api.h>
#include <otbSARMetadata.h>

namespace otb::sar
{

constexpr double EarthRadius = SRS_WGS84_SEMIMAJOR;
constexpr double OrbitRadius = EarthRadius + 700e3;
constexpr double LightSpeed = 299792458;
constexpr double NearRange = 850e3;
constexpr double RangeStep = 2.5;

/** Of a column's centre in the first row, which the radar sees as it crosses the equator northwards at longitude 0. */
inline double LongitudeOf(double column)
{
  const double range = NearRange + RangeStep * column;
  return std::acos((OrbitRadius * OrbitRadius + EarthRadius * EarthRadius - range * range) /
                   (2 * OrbitRadius * EarthRadius)) *
         180 / M_PI;
}

/** A slant-range product with an orbit, and one control point. */
inline FloatImage::Pointer SlantRangeImage()
{
  const MetaData::TimePoint start = MetaData::ReadFormattedDate("2020-01-01T00:00:00.000000");
  SARParam model{};
  model.azimuthTimeInterval = MetaData::Duration::Seconds(1e-3);
  model.nearRangeTime = 2 * NearRange / LightSpeed;
  model.rangeSamplingRate = LightSpeed / (2 * RangeStep);
  model.rangeResolution = RangeStep;
  model.rangeBandwidth = 50e6;
  model.azimuthBandwidth = 800;
  for (int second = -50; second <= 50; second += 5)
  {
    constexpr double rate = 1e-3;
    Orbit& state = model.orbits.emplace_back();
    state.time = start + MetaData::Duration::Seconds(second);
    state.position =
        std::array{OrbitRadius * std::cos(rate * second), 0.0, OrbitRadius * std::sin(rate * second)}.data();
    state.velocity = std::array{-rate * state.position[2], 0.0, rate * state.position[0]}.data();
  }
  BurstRecord& burst = model.burstRecords.emplace_back();
  burst.azimuthStartTime = start;
  burst.azimuthStopTime = start + MetaData::Duration::Seconds(1);
  burst.endLine = burst.endSample = 999;
  model.gcpTimes["1"] = {start, model.nearRangeTime};

  Projection::GCPParam points;
  points.GCPProjection = SRS_WKT_WGS84_LAT_LONG;
  points.GCPs.emplace_back("1", "", 0, 0, LongitudeOf(0), 0, 0);
  ImageMetadata metadata;
  metadata.Add(MDStr::ProductType, "SLC");
  metadata.Add(MDGeom::SAR, model);
  metadata.Add(MDGeom::GCP, points);

  FloatImage::Pointer image = FloatImage::New();
  image->SetRegions(FloatImage::SizeType{{1000, 1000}});
  image->SetOrigin(std::array{0.5, 0.5}.data());
  image->SetImageMetadata(metadata);
  return image;
}

} // namespace otb::sar

#endif
