// SPDX-License-Identifier: Apache-2.0
// Usage: find-ships AMPLITUDES.tif MASK.tif
#include <otbImageFileReader.h>
#include <otbImageFileWriter.h>
#include <otbSARDetection.h>

#include <iostream>

int main(int count, char** arguments)
try
{
  if (count != 3)
  {
    throw std::runtime_error("Give an image of amplitudes, and a name for the mask.");
  }
  const auto reader = otb::ImageFileReader<otb::sar::StackImage>::New();
  reader->SetFileName(arguments[1]);
  const auto amplitudes = otb::sar::ReadAmplitudes(reader->GetOutput(), "amplitude");

  otb::sar::DetectorSettings settings;
  settings.pfa = 1e-6;
  const otb::sar::DetectorStage detector = otb::sar::DetectWithMixture(amplitudes.output, settings);

  const auto writer = otb::ImageFileWriter<otb::Image<std::uint8_t>>::New();
  writer->SetInput(detector.output);
  writer->SetFileName(arguments[2]);
  writer->Update();
  for (const std::string& warning : otb::sar::WarningsOf(*detector.filter))
  {
    std::cerr << warning << '\n';
  }
  return EXIT_SUCCESS;
}
catch (const std::exception& error)
{
  std::cerr << error.what() << '\n';
  return EXIT_FAILURE;
}
