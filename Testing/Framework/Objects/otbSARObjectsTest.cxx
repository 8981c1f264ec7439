// SPDX-License-Identifier: Apache-2.0
#include "otbSARLabeller.h"
#include "otbSARMeasurement.h"
#include "otbSARTestSupport.h"

#include <set>

namespace otb::sar
{
namespace
{

using Pixels = std::vector<Blob::Pixel>;

/** Area, and the sums of columns and of rows. */
using Signature = std::array<Index, 3>;

std::multiset<Signature> NaiveGroups(Pixels pixels, Index gap)
{
  std::multiset<Signature> groups;
  while (!pixels.empty())
  {
    Signature signature{};
    Pixels pending{pixels.back()};
    pixels.pop_back();
    while (!pending.empty())
    {
      const Blob::Pixel pixel = pending.back();
      pending.pop_back();
      signature = {signature[0] + 1, signature[1] + pixel[0], signature[2] + pixel[1]};
      const auto near =
          std::partition(pixels.begin(), pixels.end(),
                         [&](const Blob::Pixel& other)
                         { return std::max(std::abs(other[0] - pixel[0]), std::abs(other[1] - pixel[1])) > gap + 1; });
      pending.insert(pending.end(), near, pixels.end());
      pixels.erase(near, pixels.end());
    }
    groups.insert(signature);
  }
  return groups;
}

/** A rectangle at a heading, on pixels of this size in metres. */
Measurement MeasureShip(double length, double width, double heading, Point pixelSize)
{
  std::optional<Blob> blob;
  ForEachPixel({0, 0, 401, 401},
               [&](Index x, Index y)
               {
                 const double east = static_cast<double>(x - 200) * pixelSize.x;
                 const double north = static_cast<double>(200 - y) * pixelSize.y;
                 const double angle = heading * M_PI / 180;
                 if (std::abs(east * std::sin(angle) + north * std::cos(angle)) < length / 2 &&
                     std::abs(east * std::cos(angle) - north * std::sin(angle)) < width / 2)
                 {
                   if (blob)
                   {
                     blob->Add(sar::Run{y, x, x});
                   }
                   else
                   {
                     blob.emplace(sar::Run{y, x, x});
                   }
                 }
               });
  Georeferencing georeferencing;
  georeferencing.pixelSize = pixelSize;
  return Measure(*blob, GroundModel(georeferencing, {0, 0, 401, 401}));
}

} // namespace

TEST(Labeller, GroupsAsAFloodFillDoes)
{
  std::mt19937 random(10);
  for (const auto& [gap, density] : {std::pair{0, 0.4}, {0, 0.1}, {1, 0.15}, {4, 0.03}, {20, 0.002}})
  {
    std::multiset<Signature> groups;
    Labeller labeller(90, gap,
                      [&](const Blob& blob)
                      {
                        const auto sum = [&](int axis)
                        { return std::llround(blob.GetMoments().centroid[axis] * static_cast<double>(blob.Area())); };
                        groups.insert({blob.Area(), sum(0), sum(1)});
                      });
    Pixels pixels;
    std::bernoulli_distribution isDetection(density);
    ForEachPixel({0, 0, 90, 150},
                 [&](Index x, Index y)
                 {
                   if (isDetection(random))
                   {
                     pixels.push_back({x, y});
                     labeller.Add({y, x, x});
                   }
                 });
    labeller.Finish();
    EXPECT_EQ(groups, NaiveGroups(pixels, gap)) << "gap " << gap;
  }
}

TEST(Labeller, HandsObjectsOverEarlyAndKeepsLittleOfALongOne)
{
  std::vector<Blob> closed;
  Labeller labeller(100, 0, [&](const Blob& blob) { closed.push_back(blob); });
  labeller.Add({0, 0, 2, 7, ObjectAttributes(20, {0.25}, 3)});
  labeller.Add({0, 3, 3, 9, ObjectAttributes(10, {1.5}, -2)});
  for (Index row = 0; row < 100000; ++row)
  {
    labeller.Add({row, 50, 60 + row % 5});
  }
  ASSERT_EQ(closed.size(), 1U);
  EXPECT_EQ(closed[0].Score(), 9);
  const ObjectAttributes& attributes = closed[0].Attributes();
  EXPECT_EQ(std::tuple(attributes.Peak(), attributes.Sum(0), attributes.Least(), attributes.Greatest()),
            std::tuple(20, 1.75, -2, 3));
  labeller.Finish();
  ASSERT_EQ(closed.size(), 2U);
  EXPECT_LT(closed[1].Outline().size(), 100U);
}

TEST(Measurement, IsExactForABlockOfPixels)
{
  const Measurement block = MeasureShip(210, 50, 90, {10, 10});
  EXPECT_NEAR(block.length, 210, 1e-9);
  EXPECT_NEAR(block.width, 50, 1e-9);
  EXPECT_EQ(block.heading, 90);
  for (const Point corner : block.corners)
  {
    EXPECT_NEAR(std::abs(corner.x - 200.5), 10.5, 1e-9);
    EXPECT_NEAR(std::abs(corner.y - 200.5), 2.5, 1e-9);
  }
  const Measurement pixel = MeasureShip(1, 1, 0, {14, 2});
  EXPECT_NEAR(pixel.length, 14, 1e-9);
  EXPECT_NEAR(pixel.width, 2, 1e-9);
  EXPECT_EQ(pixel.heading, 90);
}

TEST(Measurement, IsWithinAPixelAtAnyHeadingOnOblongPixels)
{
  for (int heading = 5; heading < 180; heading += 17)
  {
    const Measurement ship = MeasureShip(300, 50, heading, {1, 4});
    EXPECT_NEAR(ship.length, 300, 4);
    EXPECT_NEAR(ship.width, 50, 4 + 300 * 0.3 * M_PI / 180);
    EXPECT_NEAR(ship.heading, heading, 0.3);
  }
}

} // namespace otb::sar
