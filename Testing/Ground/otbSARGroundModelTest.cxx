// SPDX-License-Identifier: Apache-2.0
#include "otbSARGroundModel.h"
#include "otbSARImageAccess.h"
#include "otbSARProductGeometry.h"

#include <gtest/gtest.h>
#include <otbSARMetadata.h>

namespace otb::sar
{
namespace
{

constexpr double EarthRadius = SRS_WGS84_SEMIMAJOR;
constexpr double OrbitRadius = EarthRadius + 700e3;
constexpr double LightSpeed = 299792458;
constexpr double NearRange = 850e3;
constexpr double RangeStep = 2.5;

/** Of a column's centre in the first row, which the radar sees as it crosses the equator northwards at longitude 0. */
double LongitudeOf(double column)
{
  const double range = NearRange + RangeStep * column;
  return std::acos((OrbitRadius * OrbitRadius + EarthRadius * EarthRadius - range * range) /
                   (2 * OrbitRadius * EarthRadius)) *
         180 / M_PI;
}

/** A slant-range product with an orbit, and one control point. */
FloatImage::Pointer SlantRangeImage()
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

} // namespace

TEST(GroundModel, FollowsASarSensorModelInTheImageAndInAPartOfIt)
{
  const FloatImage::Pointer image = SlantRangeImage();
  for (const double firstColumn : {0, 300})
  {
    image->SetOrigin(std::array{firstColumn + 0.5, 0.5}.data());
    const GroundModel ground(Georeferencing::FromImage(*image), WholeImage(*image));
    ASSERT_EQ(ground.Method(), "its SAR sensor model");
    const Point place = ground.ToLonLat({600.5, 0.5});
    EXPECT_NEAR(place.x, LongitudeOf(firstColumn + 600), 1e-6);
    EXPECT_NEAR(place.y, 0, 1e-6);
    EXPECT_NEAR(ground.ToPixel(place).x, 600.5, 0.01);
  }
}

TEST(GroundModel, ASlantRangeProductGivesItsResolutionAndSpacing)
{
  const FloatImage::Pointer image = SlantRangeImage();
  const ProductGeometry product(GroundModel(Georeferencing::FromImage(*image), WholeImage(*image)), Axis::Rows);
  // The ground passes at a milliradian a second, and a line takes a millisecond.
  EXPECT_NEAR(product.spacings[1].value(), 6.35, 0.05);
  EXPECT_NEAR(product.resolutions[1].value(), 6.35 / 0.8, 0.07);
  EXPECT_EQ(product.spacings[0], RangeStep);
  EXPECT_NEAR(product.resolutions[0].value(), 2.998, 0.001);
}

TEST(GroundModel, TakesADenseGridOfControlPoints)
{
  const auto truth = [](Point pixel) {
    return Point{10 + 1e-4 * pixel.x + 1e-9 * pixel.y * pixel.y, 45 - 1e-4 * pixel.y};
  };
  Georeferencing georeferencing;
  georeferencing.controlPointCrs = SRS_WKT_WGS84_LAT_LONG;
  for (Index index = 0; index < 10000; ++index)
  {
    const Rect node = Rect{0, 0, 100, 100}.Nth(index).Pixels(50);
    const Point pixel{static_cast<double>(node.x), static_cast<double>(node.y)};
    georeferencing.controlPoints.push_back({pixel, truth(pixel)});
  }
  const Point place = GroundModel(georeferencing, {0, 0, 5000, 5000}).ToLonLat({1234, 3210});
  EXPECT_NEAR(place.x, truth({1234, 3210}).x, 1e-6);
  EXPECT_NEAR(place.y, truth({1234, 3210}).y, 1e-6);
}

} // namespace otb::sar
