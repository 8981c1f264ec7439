// SPDX-License-Identifier: Apache-2.0
#include "otbSARFuzz.h"
#include "otbSARRasterRequest.h"

namespace otb::sar
{

TEST(Fuzz, OutputNames)
{
  const Rect image{0, 0, 500, 400};
  Fuzz(5000,
       {"m.tif?&box=1:2:30:40", "a b/m.png",
        "m?&gdal:co:TILED=YES&streaming:type=tiled&streaming:sizemode=nbsplits&streaming:sizevalue=9"},
       [&](const std::string& text)
       {
         const RasterRequest request = ParseRasterRequest("-out", text, image);
         EXPECT_TRUE(request.box.Area() > 0 && request.box.Within(image) == request.box);
         EXPECT_GT(FirstTile(request.box, {50, 8}, 1, request.streaming.value_or(StreamingRequest())).Area(), 0);
       });
}

} // namespace otb::sar
