// SPDX-License-Identifier: Apache-2.0
#include "otbSARImageAccess.h"
#include "otbSARScoreTable.h"

#include <gtest/gtest.h>
#include <otbWrapperApplicationRegistry.h>
#include <unistd.h>

#include <filesystem>

namespace otb::sar
{

TEST(Applications, ChainInMemoryWithoutFiles)
{
  Wrapper::ApplicationRegistry::SetApplicationPath(APPLICATION_FOLDER);
  const auto simulation = Wrapper::ApplicationRegistry::CreateApplication("SARSimulation");
  const auto detection = Wrapper::ApplicationRegistry::CreateApplication("SARGMMDetection");
  ASSERT_TRUE(simulation && detection);
  simulation->SetParameterString("targets", "7");
  ASSERT_TRUE(detection->ConnectImage("in", simulation, "out"));
  ASSERT_EQ(detection->Execute(), 0);

  auto& mask = dynamic_cast<MaskImage&>(*detection->GetParameterOutputImage("out"));
  mask.Update();
  const auto pixels = BufferOf(mask);
  EXPECT_EQ(pixels.rect, (Rect{0, 0, 1024, 1024}));
  EXPECT_EQ(std::count(pixels.data, pixels.data + pixels.rect.Area(), MaskDetection), 7);
  EXPECT_NE(mask.GetProjectionRef().find("UTM zone 31N"), std::string::npos);

  // It is computed only once it is asked for.
  auto& threshold = dynamic_cast<FloatImage&>(*detection->GetParameterOutputImage("outthreshold"));
  EXPECT_EQ(threshold.GetBufferedRegion().GetNumberOfPixels(), 0U);
  threshold.Update();
  EXPECT_NEAR(*BufferOf(threshold).At(1023, 1023), 15.7, 0.3); // Single-look speckle at 1e-9
}

TEST(Applications, OfferTheWholeScoreAfterWritingObjectsAlone)
{
  Wrapper::ApplicationRegistry::SetApplicationPath(APPLICATION_FOLDER);
  std::vector<std::vector<float>> scores;
  for (const bool writesObjects : {false, true})
  {
    const auto simulation = Wrapper::ApplicationRegistry::CreateApplication("SARSimulation");
    const auto detection = Wrapper::ApplicationRegistry::CreateApplication("SARGMMDetection");
    simulation->SetParameterString("width", "200");
    simulation->SetParameterString("height", "200");
    detection->ConnectImage("in", simulation, "out");
    const std::string objects = testing::TempDir() + "sardetection-" + std::to_string(getpid()) + ".csv";
    if (writesObjects)
    {
      detection->SetParameterString("outvec", objects);
    }
    ASSERT_EQ(detection->Execute(), 0);
    EXPECT_EQ(std::filesystem::remove(objects), writesObjects);
    auto& score = dynamic_cast<FloatImage&>(*detection->GetParameterOutputImage("outscore"));
    score.Update();
    const auto pixels = BufferOf(score);
    scores.emplace_back(pixels.data, pixels.data + pixels.rect.Area());
  }
  EXPECT_EQ(scores[0].size(), 200U * 200U);
  EXPECT_TRUE(scores[0] == scores[1]);
}

} // namespace otb::sar
