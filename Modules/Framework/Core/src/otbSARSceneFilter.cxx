// SPDX-License-Identifier: Apache-2.0
#include "otbSARSceneFilter.h"

#include "otbSARFilterError.h"
#include "otbSARImageAccess.h"

namespace otb::sar
{

SceneFilter::SceneFilter()
{
  ReleaseDataBeforeUpdateFlagOff(); // Buffers are kept from one tile to the next.
}

void SceneFilter::AddSlot(const Slot& slot)
{
  m_Slots.push_back(slot);
  SetNumberOfRequiredOutputs(m_Slots.size());
  SetNthOutput(m_Slots.size() - 1, slot.make());
}

itk::DataObject::Pointer SceneFilter::MakeOutput(DataObjectPointerArraySizeType index)
{
  return m_Slots.at(index).make().GetPointer();
}

void SceneFilter::SetOutputEnabled(const AnyImage* output, bool enabled)
{
  for (std::size_t index = 1; index < m_Slots.size(); ++index)
  {
    if (GetOutput(index) == output && m_Slots[index].enabled != enabled)
    {
      m_Slots[index].enabled = enabled;
      Modified();
    }
  }
}

bool SceneFilter::HasStatistics()
{
  return LastChange(*this) <= m_EstimateTime.GetMTime();
}

void SceneFilter::Compute(const Rect& region)
{
  Pull(*OutputAs<AnyImage>(0), region);
}

Index SceneFilter::GetBytesPerPixel() const
{
  Index bytes = WorkingBytesPerPixel();
  for (std::size_t index = 0; index < m_Slots.size(); ++index)
  {
    const Index bands = dynamic_cast<const BandsImage*>(GetOutput(index)) != nullptr ? BandsOfOutput() : 1;
    bytes += m_Slots[index].enabled ? static_cast<Index>(m_Slots[index].bytes) * bands : 0;
  }
  return bytes;
}

void SceneFilter::SetImageInput(std::size_t index, const AnyImage* image)
{
  SetNthInput(index, const_cast<AnyImage*>(image));
}

Rect SceneFilter::ImageRect() const
{
  return WholeImage(InputAs<AnyImage>(0));
}

void SceneFilter::PullInputs(const Rect& rect)
{
  for (const auto& input : GetIndexedInputs())
  {
    Pull(static_cast<AnyImage&>(*input), rect);
  }
}

void SceneFilter::Advance(double share)
{
  // An estimate may have several parts, each of which counts from 0.
  UpdateProgress(std::max(GetProgress(), static_cast<float>(std::min(share, 1.0))));
  ThreadsOf(*this).StopIfAborted();
}

void SceneFilter::Guarded(const std::function<void()>& step)
{
  try
  {
    InFilter(step);
  }
  catch (...)
  {
    // ITK would take the filter to be still updating, and skip the next update.
    ResetPipeline();
    throw;
  }
}

void SceneFilter::UpdateOutputInformation()
{
  Guarded([this] { Superclass::UpdateOutputInformation(); });
}

void SceneFilter::PropagateRequestedRegion(itk::DataObject* output)
{
  Guarded(
      [&]
      {
        EstimateIfDue();
        Superclass::PropagateRequestedRegion(output);
      });
}

void SceneFilter::UpdateOutputData(itk::DataObject* output)
{
  Guarded([&] { Superclass::UpdateOutputData(output); });
}

void SceneFilter::UpdateStatistics()
{
  UpdateOutputInformation();
  Guarded([this] { EstimateIfDue(); });
}

const Findings& SceneFilter::GetFindings()
{
  if (m_Estimate == Estimate::Due)
  {
    UpdateStatistics();
  }
  return Reported();
}

void SceneFilter::EstimateIfDue()
{
  if (m_Estimate == Estimate::Done)
  {
    return;
  }
  // Other branches of the pipeline may have requested regions of the images that the estimate streams.
  std::vector<std::pair<AnyImage::Pointer, AnyImage::RegionType>> requests;
  for (const itk::ProcessObject::Pointer& step : PipelineOf(*this))
  {
    for (const auto& input : step->GetInputs())
    {
      if (auto* image = dynamic_cast<AnyImage*>(input.GetPointer()))
      {
        requests.emplace_back(image, image->GetRequestedRegion());
      }
    }
  }
  m_Estimate = Estimate::Failed;
  ForgetFindings();
  SetAbortGenerateData(false);
  UpdateProgress(0);
  const Findings findings = EstimateStatistics();
  m_Estimate = Estimate::Done;
  m_EstimateTime.Modified();
  for (const auto& [image, region] : requests)
  {
    image->SetRequestedRegion(region);
  }
  Report(findings);
  Advance(1);
}

void SceneFilter::GenerateOutputInformation()
{
  const Rect image = ImageRect();
  for (const auto& input : GetIndexedInputs())
  {
    if (const Rect other = WholeImage(static_cast<const AnyImage&>(*input)); !(other == image))
    {
      throw Error("The images differ in size: one has ", image.width, " x ", image.height, " pixels, and another ",
                  other.width, " x ", other.height, ". Co-register them, and cut them to the same extent.");
    }
  }
  Superclass::GenerateOutputInformation();
  CheckSettings();
  m_Estimate = HasStatistics() ? Estimate::Done : Estimate::Due;
  for (std::size_t index = 0; index < m_Slots.size(); ++index)
  {
    auto* bands = dynamic_cast<BandsImage*>(GetOutput(index));
    if (bands != nullptr)
    {
      bands->SetNumberOfComponentsPerPixel(BandsOfOutput());
    }
    DeclareBands(dynamic_cast<ImageCommons&>(*GetOutput(index)), bands != nullptr ? BandsOfOutput() : 1,
                 m_Slots[index].noData);
  }
}

void SceneFilter::GenerateOutputRequestedRegion(itk::DataObject* output)
{
  for (std::size_t index = 0; index < m_Slots.size(); ++index)
  {
    m_Slots[index].enabled = m_Slots[index].enabled || GetOutput(index) == output;
  }
  Superclass::GenerateOutputRequestedRegion(output);
}

void SceneFilter::GenerateInputRequestedRegion()
{
  for (const auto& input : GetIndexedInputs())
  {
    RequestWithMargin(static_cast<AnyImage&>(*input), *OutputAs<AnyImage>(0), GetMargin());
  }
}

void SceneFilter::GenerateData()
{
  const AnyImage& first = *OutputAs<AnyImage>(0);
  for (std::size_t index = 0; index < m_Slots.size(); ++index)
  {
    if (AnyImage& output = *OutputAs<AnyImage>(index); m_Slots[index].enabled)
    {
      Allocate(output, first.GetRequestedRegion());
    }
  }
  const Rect region = ToRect(first, first.GetRequestedRegion());
  // Each part works on its margin again, so parts are high, and are made only for an observer.
  constexpr Index mostParts = 20;
  const Index parts =
      HasObserver(itk::ProgressEvent()) && GeneratesInParts()
          ? std::clamp<Index>(std::min(region.height / (8 * GetMargin() + 1), region.Area() >> 18), 1, mostParts)
          : 1;
  const auto top = [&](Index part) { return region.y + region.height * part / parts; };
  UpdateProgress(0);
  for (Index part = 0; part < parts; ++part)
  {
    m_Part = Rect::Between(region.x, top(part), region.Right(), top(part + 1));
    Generate(m_Part);
    Advance(static_cast<double>(part + 1) / static_cast<double>(parts));
  }
}

} // namespace otb::sar
