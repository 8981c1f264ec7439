// SPDX-License-Identifier: Apache-2.0
#include "otbSARFuzz.h"
#include "otbSARShapes.h"

#include <unistd.h>

#include <fstream>

namespace otb::sar
{

TEST(Fuzz, Truth)
{
  const std::string path = Text(testing::TempDir(), "truth-", getpid(), ".csv");
  Fuzz(4000,
       {"lon,lat,score\n3.1,54,7\n", "x1,y1,x2,y2,x3,y3,x4,y4\n0,0,9,0,9,9,0,9\n",
        "wkt,k\n\"POLYGON ((0 0,9 0,9 9,0 0))\",2\n"},
       [&](const std::string& text)
       {
         std::ofstream(path, std::ios::binary) << text;
         for (const Shapes::Shape& shape : Shapes::Read(path, std::nullopt, text.size() % 2 == 0, false).shapes)
         {
           OGREnvelope extent;
           shape.geometry->getEnvelope(&extent);
           EXPECT_TRUE(shape.geometry->IsEmpty() == FALSE &&
                       std::isfinite(extent.MinX + extent.MaxX + extent.MinY + extent.MaxY));
         }
       });
  std::filesystem::remove(path);
}

} // namespace otb::sar
