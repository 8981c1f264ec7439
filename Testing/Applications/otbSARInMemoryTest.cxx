// SPDX-License-Identifier: Apache-2.0
#include "otbSARImageAccess.h"
#include "otbSARScoreTable.h"

#include <gtest/gtest.h>
#include <otbWrapperApplicationRegistry.h>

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
}

} // namespace otb::sar
