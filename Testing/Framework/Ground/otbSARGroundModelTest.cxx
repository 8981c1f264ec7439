// SPDX-License-Identifier: Apache-2.0
#include "otbSARGroundModel.h"
#include "otbSARSlantRangeImage.h"

#include <gtest/gtest.h>

namespace otb::sar
{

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
