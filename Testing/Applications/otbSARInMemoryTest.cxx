// SPDX-License-Identifier: Apache-2.0
#include "otbSARGdal.h"
#include "otbSARImageAccess.h"
#include "otbSARScoreTable.h"

#include <gtest/gtest.h>
#include <ogrsf_frmts.h>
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

TEST(Applications, HandAPairAndItsGeometryOnInMemory)
{
  Wrapper::ApplicationRegistry::SetApplicationPath(APPLICATION_FOLDER);
  const std::string stem = testing::TempDir() + "sardetection-pair-" + std::to_string(getpid());
  const auto simulation = Wrapper::ApplicationRegistry::CreateApplication("SARSimulation");
  for (const auto& [key, value] : std::map<std::string, std::string>{
           {"scene", "echopair"}, {"width", "200"}, {"height", "200"}, {"targets", "1"}, {"outcphd", stem + ".cphd"}})
  {
    simulation->SetParameterString(key, value);
  }
  ASSERT_EQ(simulation->ExecuteAndWriteOutput(), 0);
  const auto projection = Wrapper::ApplicationRegistry::CreateApplication("SARBackProjection");
  projection->SetParameterStringList("in", {stem + ".cphd"});
  projection->SetParameterString("channel", "fore:aft");
  const auto detection = Wrapper::ApplicationRegistry::CreateApplication("SARIMPDetection");
  detection->ConnectImage("in1", projection, "out");
  detection->ConnectImage("in2", projection, "out2");
  detection->SetParameterString("outvec", stem + ".gpkg");
  ASSERT_EQ(detection->Execute(), 0);

  const GDALDatasetUniquePtr objects = TryOpen(stem + ".gpkg", GDAL_OF_VECTOR);
  ASSERT_EQ(objects->GetLayer(0)->GetFeatureCount(), 1);
  const OGRFeatureUniquePtr mover(objects->GetLayer(0)->GetNextFeature());
  // 6 m/s over the ground, at an incidence of 35 degrees.
  EXPECT_NEAR(mover->GetFieldAsDouble("velocity"), 3.44, 0.34);
  EXPECT_NEAR(mover->GetFieldAsDouble("lon"), 3, 1e-3);
  std::filesystem::remove(stem + ".cphd");
  std::filesystem::remove(stem + ".gpkg");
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
