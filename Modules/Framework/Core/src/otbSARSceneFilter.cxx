// SPDX-License-Identifier: Apache-2.0
#include "otbSARSceneFilter.h"

#include "otbSARError.h"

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
  // Any later, and streaming the input would undo the regions that other branches of the pipeline have requested.
  if (!HasStatistics())
  {
    UpdateProgress(0);
    m_Findings = EstimateStatistics();
    m_EstimateTime.Modified();
  }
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
  Generate(ToRect(first, first.GetRequestedRegion()));
}

} // namespace otb::sar
