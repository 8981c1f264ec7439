// SPDX-License-Identifier: Apache-2.0
#include "otbSARInputs.h"

#include "otbSARError.h"
#include "otbSARInputOptions.h"

#include <otbWrapperInputImageListParameter.h>

namespace otb::sar
{
namespace
{

UserMask OnFirstImage(const InputScene& scene)
{
  return scene.Images().empty() ? UserMask::Applied : UserMask::Skipped;
}

} // namespace

Wrapper::InputImageParameter& Inputs::ParameterOf(const std::string& key) const
{
  return m_Options.GetParameter<Wrapper::InputImageParameter>(key);
}

InputImage Inputs::OpenAndLog(const std::string& name, const std::string& key, const ReadingOptions& reading,
                              const std::string& prefix) const
{
  InputImage input = OpenInput(name, ParameterOf(key), reading, prefix);
  Findings findings;
  findings.Add(input.radiometry.findings, prefix);
  m_Log.Add(findings);
  return input;
}

std::vector<InputImage> Inputs::OpenEach(const std::vector<std::string>& keys) const
{
  std::vector<InputImage> inputs;
  for (const std::string& key : keys)
  {
    const ReadingOptions reading = GetReadingOptions(m_Options, inputs.size(), keys.size());
    inputs.push_back(OpenAndLog("-" + key, key, reading, keys.size() > 1 ? Text("-", key, ": ") : ""));
  }
  return inputs;
}

InputImage Inputs::Open(const std::string& key) const
{
  return OpenEach({key})[0];
}

InputImage Inputs::OpenPowers(const std::string& key) const
{
  ReadingOptions reading = GetReadingOptions(m_Options);
  if (reading.scale)
  {
    throw Error("-inscale is for SAR images. Leave it out.");
  }
  // Decibels are the one scale whose values may have any sign.
  reading.scale = PixelScale::Decibel;
  InputImage input = OpenInput("-" + key, ParameterOf(key), reading);
  PixelFormat& format = input.radiometry.format;
  format.scale = PixelScale::Intensity;
  format.fillIsNoData = false;
  format.floor.reset();
  return input;
}

InputScene Inputs::ReadAmplitudes(const std::string& key) const
{
  const InputImage input = Open(key);
  InputScene scene(m_Options, m_Log, input, input.Whole());
  scene.Add<FloatImage>(input, input.Whole(), UserMask::Applied);
  return scene;
}

std::vector<InputImage> Inputs::OpenTwoBands(const std::string& key) const
{
  std::vector<InputImage> inputs;
  for (const int index : {0, 1})
  {
    ReadingOptions reading = GetReadingOptions(m_Options, index, 2);
    reading.channel = reading.channel.value_or(1 + index * (reading.scale == PixelScale::Complex ? 2 : 1));
    const std::string name = Text("Polarisation ", index + 1);
    inputs.push_back(OpenAndLog(name, key, reading, name + ": "));
  }
  return inputs;
}

InputScene Inputs::ReadPolarisations(const std::string& first, const std::string& second) const
{
  const bool hasSecond = m_Options.IsGiven(second);
  const std::vector<InputImage> inputs = hasSecond ? OpenEach({first, second}) : OpenTwoBands(first);
  if (inputs[0].radiometry.band == inputs[1].radiometry.band &&
      (!hasSecond || m_Options.GetString(first) == m_Options.GetString(second)))
  {
    throw Error("Both polarisations are the same band. Give two, as in -channel 1:2.");
  }
  RequireOneGrid(inputs);
  InputScene scene(m_Options, m_Log, inputs[0], inputs[0].Whole());
  for (const InputImage& input : inputs)
  {
    // Each polarisation has a detector of its own, so each needs the mask.
    scene.Add<FloatImage>(input, input.Whole(), UserMask::Applied);
  }
  return scene;
}

InputScene Inputs::ReadOverlap(const std::vector<std::string>& keys) const
{
  std::vector<InputImage> inputs = OpenEach(keys);
  m_Log.Add(AgreeOnScale(inputs));
  const std::vector<Rect> windows = OverlapOf(inputs);
  InputScene scene(m_Options, m_Log, inputs[0], windows[0]);
  for (std::size_t index = 0; index < inputs.size(); ++index)
  {
    const Rect& window = windows[index];
    if (!(window == inputs[index].Whole()))
    {
      m_Log.Note(Text("The images overlap in ", window.width, " x ", window.height, " pixels, from column ", window.x,
                      " and row ", window.y, " of ", inputs[index].name, ". The outputs cover that part."));
    }
    scene.Add<FloatImage>(inputs[index], window, OnFirstImage(scene));
  }
  return scene;
}

InputScene Inputs::ReadComplex(const std::vector<std::string>& keys) const
{
  const std::vector<InputImage> inputs = OpenEach(keys);
  RequireOneGrid(inputs);
  for (const InputImage& input : inputs)
  {
    if (input.radiometry.format.scale != PixelScale::Complex)
    {
      throw Error(input.name, " is real-valued, so it has no phase. Give a single-look complex image: a complex band, "
                              "or I and Q bands with -inscale iq.");
    }
  }
  InputScene scene(m_Options, m_Log, inputs[0], inputs[0].Whole());
  for (const InputImage& input : inputs)
  {
    scene.Add<ComplexImage>(input, input.Whole(), OnFirstImage(scene));
  }
  return scene;
}

std::vector<InputImage> Inputs::OpenFrameFiles(Wrapper::InputImageListParameter& list,
                                               const ReadingOptions& reading) const
{
  std::vector<InputImage> frames;
  for (std::size_t index = 0; index < list.Size(); ++index)
  {
    const std::string name = Text("frame ", index + 1);
    const InputImage& frame =
        frames.emplace_back(OpenInput(name, *list.GetNthElement(index), reading, "In " + name + ": "));
    const InputImage& first = frames[0];
    if (!(frame.Whole() == first.Whole()))
    {
      throw Error("The frames differ in size: frame 1 has ", first.Whole().width, " x ", first.Whole().height,
                  " pixels, and ", name, " has ", frame.Whole().width, " x ", frame.Whole().height,
                  ". Cut them to the same extent.");
    }
    if (!frame.radiometry.isGuess && frame.radiometry.format.scale != first.radiometry.format.scale)
    {
      m_Log.Note(Text("In ", name, ": ", frame.radiometry.findings.notes[0]));
    }
  }
  m_Log.Add(frames[0].radiometry.findings);
  m_Log.Add(AgreeOnScale(frames));
  return frames;
}

InputScene Inputs::ReadFrames(const std::string& key, std::size_t mostFrames) const
{
  auto& list = m_Options.GetParameter<Wrapper::InputImageListParameter>(key);
  if (list.Size() > mostFrames)
  {
    throw Error("-", key, " names ", list.Size(), " frames, and the limit is ", mostFrames,
                ". Cut the sequence into parts.");
  }
  ReadingOptions reading = GetReadingOptions(m_Options);
  reading.isFrame = true;
  if (list.Size() == 1)
  {
    if (reading.channel)
    {
      throw Error("-channel picks a band from each of several files, but the bands of a single file are its frames. "
                  "Leave it out.");
    }
    const InputImage stack = OpenStack("-" + key, *list.GetNthElement(0), reading);
    m_Log.Add(stack.radiometry.findings);
    InputScene scene(m_Options, m_Log, stack, stack.Whole());
    scene.Add<BandsImage>(stack, stack.Whole(), UserMask::Applied);
    return scene;
  }
  const std::vector<InputImage> frames = OpenFrameFiles(list, reading);
  const std::vector<Rect> windows = OverlapOf(frames);
  InputScene scene(m_Options, m_Log, frames[0], windows[0]);
  for (std::size_t index = 0; index < frames.size(); ++index)
  {
    scene.Add<FloatImage>(frames[index], windows[index], OnFirstImage(scene));
  }
  return scene;
}

} // namespace otb::sar
