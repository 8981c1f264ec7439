// SPDX-License-Identifier: Apache-2.0
#include "otbSARRepeatedObjects.h"

#include <gtest/gtest.h>

namespace otb::sar
{
namespace
{

TEST(RepeatedObjects, AShipBesideASlantedPierIsNoViewOfIt)
{
  const auto pierFrom = [](Index row)
  {
    Blob pier(sar::Run{row, 0, 5});
    for (Index step = 1; step < 60; ++step)
    {
      pier.Add(sar::Run{row + step, 4 * step, 4 * step + 5});
    }
    return pier;
  };
  RepeatedObjects objects(Bursts({{0, 0}, {500, 100}}), 10);
  EXPECT_FALSE(objects.Hold(pierFrom(300)));
  EXPECT_TRUE(objects.Hold(pierFrom(420)) && objects.Hold(pierFrom(520)) &&
              objects.Hold(Blob(sar::Run{525, 200, 202})));
  const std::vector<Blob> distinct = objects.Distinct();
  ASSERT_EQ(distinct.size(), 2U);
  EXPECT_EQ(distinct[1].Area(), 3);
}

} // namespace
} // namespace otb::sar
