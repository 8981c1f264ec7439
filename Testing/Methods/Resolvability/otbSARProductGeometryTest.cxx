// SPDX-License-Identifier: Apache-2.0
#include "otbSARProductGeometry.h"
#include "otbSARSlantRangeImage.h"

#include <gtest/gtest.h>

namespace otb::sar
{

TEST(ProductGeometry, ASlantRangeProductGivesItsResolutionAndSpacing)
{
  const FloatImage::Pointer image = SlantRangeImage();
  const ProductGeometry product(GroundModel(Georeferencing::FromImage(*image), WholeImage(*image)), Axis::Rows);
  // The ground passes at a milliradian a second, and a line takes a millisecond.
  EXPECT_NEAR(product.spacings[1].value(), 6.35, 0.05);
  EXPECT_NEAR(product.resolutions[1].value(), 6.35 / 0.8, 0.07);
  EXPECT_EQ(product.spacings[0], RangeStep);
  EXPECT_NEAR(product.resolutions[0].value(), 2.998, 0.001);
}

} // namespace otb::sar
